package garden;

import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Arrays;
import org.apache.ibatis.type.BaseTypeHandler;
import org.apache.ibatis.type.JdbcType;

/** A handler that asks the driver all that it knows of a column. */
public class ColumnDescriber extends BaseTypeHandler<String> {
  @Override
  public void setNonNullParameter(PreparedStatement statement, int index, String value, JdbcType type) throws SQLException {
    statement.setArray(index, statement.getConnection().createArrayOf("text", value.split(",")));
  }

  @Override
  public String getNullableResult(ResultSet row, String column) throws SQLException {
    return getNullableResult(row, row.findColumn(column));
  }

  @Override
  public String getNullableResult(ResultSet row, int column) throws SQLException {
    ResultSetMetaData columns = row.getMetaData();
    return Arrays.asList(row.getString(column), columns.getColumnTypeName(column), columns.getTableName(column),
        columns.getPrecision(column), columns.getScale(column), columns.isNullable(column), columns.getColumnCount()).toString();
  }

  @Override
  public String getNullableResult(CallableStatement call, int column) throws SQLException {
    return call.getString(column);
  }
}
