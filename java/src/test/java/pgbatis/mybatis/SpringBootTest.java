package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.sql.DataSource;
import org.apache.ibatis.exceptions.PersistenceException;
import org.apache.ibatis.exceptions.TooManyResultsException;
import org.apache.ibatis.io.Resources;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mybatis.spring.MyBatisSystemException;
import org.mybatis.spring.SqlSessionTemplate;
import org.mybatis.spring.boot.autoconfigure.MybatisAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** An application that Spring Boot's starter configures, from mapper files in each kind of place. */
@Tag("mybatis-3.5")
class SpringBootTest {
  @ImportAutoConfiguration({DataSourceAutoConfiguration.class, MybatisAutoConfiguration.class})
  static class Boot {
  }

  static class WithPlugin {
    @Bean
    PgbatisPlugin pgbatis() {
      return new PgbatisPlugin("nursery.*");
    }
  }

  private static SpringApplicationBuilder application(Database database, String mapperLocations) {
    return new SpringApplicationBuilder(Boot.class).logStartupInfo(false).properties(
        "spring.main.banner-mode=off",
        "spring.datasource.url=" + database.source().getUrl(),
        "spring.datasource.username=postgres",
        "mybatis.configuration.map-underscore-to-camel-case=true",
        "mybatis.mapper-locations=" + mapperLocations);
  }

  private static byte[] mapper(String namespace) throws Exception {
    return Files.readString(Resources.getResourceAsFile("reports.xml").toPath()).replace("\"reports\"", "'" + namespace + "'")
        .getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void publishesWhatTheStarterLoaded(@TempDir Path temporary) throws Exception {
    Database database = Database.create();
    Path folder = Files.createDirectory(temporary.resolve("with space"));
    Files.write(folder.resolve("plain.xml"), mapper("inFile"));
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve("dao.jar")))) {
      jar.putNextEntry(new JarEntry("mappers/"));
      jar.putNextEntry(new JarEntry("mappers/packed.xml"));
      jar.write(mapper("inJar"));
    }

    try (ConfigurableApplicationContext context = application(database, "classpath:reports.xml,file:" + folder + "/*.xml,jar:"
        + folder.resolve("dao.jar").toUri() + "!/mappers/*.xml").run()) {
      SqlSessionFactory factory = context.getBean(SqlSessionFactory.class);
      assertEquals(List.of("URL", "class path resource", "file"), MyBatisApi.loadedResources(factory.getConfiguration()).stream()
          .map(resource -> resource.substring(0, resource.indexOf(" ["))).toList());

      // Spring's connections are in autocommit.
      database.query("SELECT pgbatis.load_mapper(?::bytea, 'clash')", (Object) mapper("reports"));
      assertThrows(PersistenceException.class, () -> Pgbatis.publish(factory));
      assertEquals("clash", database.query("SELECT string_agg(name, ' ') FROM pgbatis.mapper_files"));
      database.query("SELECT pgbatis.drop_mapper('clash')");

      Report report = Pgbatis.publish(factory);
      assertEquals(new Report(List.of("inFile.customers", "inJar.customers", "reports.customers"), List.of()), report);
      try (SqlSession session = factory.openSession()) {
        for (String statement : report.statements()) {
          assertEquals(List.of(), Comparison.differences(session.selectList(statement),
              Comparison.JACKSON.readTree(database.query("SELECT pgbatis.select_list(?)", statement))));
        }
      }
    }
  }

  @Test
  void thePluginJoinsSpringsTransactionsAndKeepsItsExceptions() throws Exception {
    SpringApplicationBuilder application = application(Nursery.create().database(), "classpath:nursery/*.xml");
    try (ConfigurableApplicationContext context = application.sources(WithPlugin.class).run()) {
      SqlSession session = context.getBean(SqlSessionTemplate.class);
      var transaction = new TransactionTemplate(new DataSourceTransactionManager(context.getBean(DataSource.class)));
      transaction.executeWithoutResult(status -> {
        session.insert("nursery.plant", 5);
        assertEquals(Nursery.SHELVES.replace("mint", "mint, dill"), session.selectList("nursery.shelves").toString());
        status.setRollbackOnly();
      });
      assertEquals(Nursery.SHELVES, session.selectList("nursery.shelves").toString());
      transaction.setReadOnly(true);
      assertEquals(Nursery.SHELVES, transaction.execute(status -> session.selectList("nursery.shelves").toString()));
      assertEquals(3, context.getBean(PgbatisPlugin.class).counts().get("nursery.shelves").server());

      assertThrows(BadSqlGrammarException.class, () -> session.selectList("nursery.misspelt"));
      assertThrows(DataIntegrityViolationException.class, () -> session.selectList("nursery.asNumber", "x"));
      assertEquals(TooManyResultsException.class,
          assertThrows(MyBatisSystemException.class, () -> session.selectOne("nursery.shelves")).getCause().getClass());

      transaction.setTimeout(2);
      DataAccessException late = assertThrows(DataAccessException.class,
          () -> transaction.execute(status -> session.selectOne("nursery.endless")));
      assertEquals("57014", ((SQLException) late.getMostSpecificCause()).getSQLState());
    }
  }
}
