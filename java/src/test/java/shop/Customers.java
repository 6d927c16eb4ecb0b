package shop;

import java.util.List;
import java.util.Map;
import org.apache.ibatis.annotations.Arg;
import org.apache.ibatis.annotations.CacheNamespace;
import org.apache.ibatis.annotations.Case;
import org.apache.ibatis.annotations.Delete;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Lang;
import org.apache.ibatis.annotations.Many;
import org.apache.ibatis.annotations.One;
import org.apache.ibatis.annotations.Options;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.annotations.Result;
import org.apache.ibatis.annotations.ResultMap;
import org.apache.ibatis.annotations.Results;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.annotations.SelectKey;
import org.apache.ibatis.annotations.SelectProvider;
import org.apache.ibatis.annotations.TypeDiscriminator;
import org.apache.ibatis.annotations.Update;
import org.apache.ibatis.scripting.xmltags.XMLLanguageDriver;
import org.apache.ibatis.type.EnumOrdinalTypeHandler;

/** Its statements are all in annotations. */
@CacheNamespace(size = 10, readWrite = false)
public interface Customers extends Finder<Customer, Long> {
  @Select("SELECT * FROM customers ORDER BY id")
  List<Customer> all();

  @Select("SELECT id, full_name FROM customers WHERE id < 3 AND full_name <> '&' ORDER BY id")
  @Results(id = "named", value = {
      @Result(property = "id", column = "id", id = true), @Result(property = "fullName", column = "full_name")})
  List<Customer> named();

  @Select({"<script>SELECT id, full_name FROM customers", "<where><if test='tier != null'>tier &lt;= #{tier}</if></where>",
      "ORDER BY id</script>"})
  @ResultMap("named")
  List<Customer> upTo(@Param("tier") Customer.Tier tier);

  @Select("SELECT id FROM customers ORDER BY id")
  @Result(property = "id", column = "id", id = true)
  @Result(property = "orders", column = "id", many = @Many(select = "ordersOf"))
  @Result(property = "latest", column = "{customer=id}", one = @One(select = "latestOf"))
  List<Customer> withOrders();

  @Select("SELECT id, state FROM orders WHERE customer_id = #{id} ORDER BY id")
  List<Order> ordersOf(long id);

  @Select("SELECT id, paid FROM orders WHERE customer_id = #{customer} ORDER BY id DESC LIMIT 1")
  Order latestOf(Map<String, Object> key);

  @Select("SELECT full_name, tier FROM customers ORDER BY id")
  List<Badge> badges();

  @Select("SELECT sku, count, 'LARGE' FROM lines ORDER BY count")
  List<Line> linesByPosition();

  @Select("SELECT size, count, sku FROM lines ORDER BY count")
  @Arg(name = "size", column = "size", typeHandler = EnumOrdinalTypeHandler.class, javaType = Size.class)
  @Arg(name = "sku", column = "sku", javaType = String.class)
  @Arg(name = "count", column = "count", javaType = int.class, id = true)
  List<Line> linesByName();

  @Select("SELECT * FROM payments ORDER BY id")
  @TypeDiscriminator(column = "kind", cases = {
      @Case(value = "card", type = Payment.Card.class),
      @Case(value = "bank", type = Payment.Bank.class, results = @Result(property = "amount", column = "id"))})
  List<Payment> payments();

  @Select(value = "SELECT true", databaseId = "pg")
  @Select("SELECT false")
  boolean isPostgresql();

  @Insert("INSERT INTO customers (id, full_name, active, newsletter, tier, balance) "
      + "VALUES (#{id}, #{fullName}, #{active}::integer, #{newsletter, jdbcType=CHAR}, #{tier}, #{balance})")
  @SelectKey(statement = "SELECT max(id) + 1 FROM customers", keyProperty = "id", before = true, resultType = long.class)
  int add(Customer customer);

  @Insert("INSERT INTO orders (state) VALUES (#{state})")
  @Options(useGeneratedKeys = true, keyProperty = "id", keyColumn = "id", timeout = 60)
  int open(Order order);

  @Update("UPDATE customers SET newsletter = #{wanted, typeHandler=shop.Handlers$YesNo} WHERE id = #{id}")
  int subscribe(@Param("id") long id, @Param("wanted") boolean wanted);

  @Delete("DELETE FROM customers WHERE tier = #{tier}")
  int remove(Customer.Tier tier);

  @SelectProvider(type = Sql.class, method = "count")
  int provided();

  @Select("SELECT 1")
  @Lang(Dialect.class)
  int inDialect();

  class Sql {
    public static String count() {
      return "SELECT count(*) FROM customers";
    }
  }

  class Dialect extends XMLLanguageDriver {
  }
}
