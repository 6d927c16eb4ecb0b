package pgbatis.mybatis;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import javax.sql.DataSource;
import org.apache.ibatis.builder.xml.XMLConfigBuilder;
import org.apache.ibatis.builder.xml.XMLMapperBuilder;
import org.apache.ibatis.io.Resources;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import shop.Customers;
import shop.Orders;

/** Starts the application of the package shop. */
final class Shop {
  private Shop() {
  }

  /** Some of it comes from mybatis-config.xml, and some from code. */
  static Configuration configuration() {
    try (InputStream file = Resources.getResourceAsStream("shop/mybatis-config.xml")) {
      Configuration configuration = new XMLConfigBuilder(file).parse();
      configuration.setDatabaseId("pg");
      configuration.addMapper(Customers.class);
      configuration.addMapper(Orders.class);
      return configuration;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Configuration connect(Configuration configuration, DataSource source) {
    configuration.setEnvironment(new Environment("test", new JdbcTransactionFactory(), source));
    return configuration;
  }

  static void addMapper(Configuration configuration, String resource, InputStream xml) throws IOException {
    try (xml) {
      new XMLMapperBuilder(xml, configuration, resource, configuration.getSqlFragments()).parse();
    }
  }
}
