package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.ibatis.exceptions.PersistenceException;
import org.apache.ibatis.io.Resources;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the database holds after publish, and after "pgbatis load" of an export. */
class PublishTest {
  private static final String STATEMENTS = "SELECT string_agg(id, ' ' ORDER BY id COLLATE \"C\") FROM pgbatis.statements "
      + "WHERE id NOT LIKE '%!selectKey'";
  private static final String VERSION = "SELECT value FROM pgbatis.options WHERE name = 'mybatisVersion'";

  private Database database;

  @BeforeEach
  void createDatabase() throws Exception {
    database = Database.create();
  }

  private Report publish(Configuration configuration) {
    return Pgbatis.publish(new SqlSessionFactoryBuilder().build(Shop.connect(configuration, database.source())));
  }

  private static Configuration reports() throws IOException {
    Configuration configuration = new Configuration();
    Shop.addMapper(configuration, "reports.xml", Resources.getResourceAsStream("reports.xml"));
    return configuration;
  }

  private void loadByHand(String namespace, String id) throws SQLException {
    database.query("SELECT pgbatis.load_mapper(?::text)",
        "<mapper namespace='" + namespace + "'><select id='" + id + "' resultType='int'>SELECT 1</select></mapper>");
  }

  @Test
  void replacesItsOwnMappersAndNoOthers() throws Exception {
    Report report = publish(Shop.configuration());
    assertEquals(String.join(" ", report.statements()), database.query(STATEMENTS));
    assertEquals(System.getProperty("expected.mybatis", "3.5"), database.query(VERSION));

    loadByHand("own", "one");
    publish(reports());
    assertEquals("own.one reports.customers", database.query(STATEMENTS));
  }

  @Test
  void changesNothingIfAnyPartIsRefused() throws Exception {
    publish(reports());
    loadByHand("shop.Orders", "all");
    String before = database.query("SELECT pgbatis.select_list('reports.customers')");

    PersistenceException error = assertThrows(PersistenceException.class, () -> publish(Shop.configuration()));
    assertTrue(error.getMessage().contains("duplicate id \"all\""), error::getMessage);
    assertEquals("reports.customers shop.Orders.all", database.query(STATEMENTS));
    assertEquals(before, database.query("SELECT pgbatis.select_list('reports.customers')"));
  }

  @Test
  void instancesMayStartTogether() throws Exception {
    database.query("ALTER DATABASE " + database.source().getDatabaseName() + " SET default_transaction_isolation = serializable");
    List<CompletableFuture<Report>> instances = Stream.of(reports(), reports(), reports(), reports())
        .map(configuration -> CompletableFuture.supplyAsync(() -> publish(configuration), task -> new Thread(task).start()))
        .toList();
    instances.forEach(CompletableFuture::join);
    assertEquals("reports.customers", database.query(STATEMENTS));
  }

  @Test
  void theCommandLoadsAnExport(@TempDir Path folder) throws Exception {
    Report report = Pgbatis.export(Shop.configuration(), folder);
    Process load = new ProcessBuilder("pgbatis", "-d", database.source().getDatabaseName(), "load", folder.toString())
        .redirectErrorStream(true).start();
    String output = new String(load.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, load.waitFor(), output);
    assertEquals(String.join(" ", report.statements()), database.query(STATEMENTS));
    assertEquals("[\"OPEN\", \"PAID\", \"SHIPPED\"]", database.query("SELECT pgbatis.select_list('shop.Orders.states')"));
    assertEquals(System.getProperty("expected.mybatis", "3.5"), database.query(VERSION));

    // The files have other names when the command loads them.
    publish(Shop.configuration());
    assertEquals(String.join(" ", report.statements()), database.query(STATEMENTS));
  }
}
