package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.apache.ibatis.io.Resources;
import org.apache.ibatis.plugin.Interceptor;
import org.apache.ibatis.plugin.Invocation;
import org.apache.ibatis.session.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The folder that export writes. No database takes part. */
class ExportTest {
  @TempDir
  private Path temporary;

  /** The files by their paths, a character for each byte. */
  static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(folder.relativize(file).toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return contents;
  }

  private Map<String, String> export(Configuration configuration) throws IOException {
    Pgbatis.export(configuration, temporary.resolve("export"));
    return contents(temporary.resolve("export"));
  }

  private void addFile(Configuration configuration, String name, String namespace, String body) throws IOException {
    Path file = temporary.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, "<?xml version='1.0' encoding='ISO-8859-1'?>"
        + "<!DOCTYPE mapper PUBLIC '-//mybatis.org//DTD Mapper 3.0//EN' 'https://mybatis.org/dtd/mybatis-3-mapper.dtd'>"
        + "<mapper namespace='" + namespace + "'>" + body + "</mapper>", StandardCharsets.ISO_8859_1);
    Shop.addMapper(configuration, file.toUri().toString(), Files.newInputStream(file));
  }

  /** The committed copy was written by another JVM, and by MyBatis 3.5. */
  @Test
  void writesTheCommittedBytes() throws Exception {
    Pgbatis.export(Shop.configuration(), Path.of("target/export"));
    Map<String, String> actual = contents(Path.of("target/export"));
    assertEquals(Files.readString(Resources.getResourceAsFile("shop/Orders.xml").toPath()),
        actual.remove("pgbatis-mappers/shop.Orders/Orders.xml"));
    assertEquals("{\n  \"mybatisVersion\": \"" + System.getProperty("expected.mybatis", "3.5") + "\"\n}\n",
        actual.remove("pgbatis-options.json"));

    Map<String, String> expected = contents(Path.of("src/test/expected"));
    assertEquals(expected.keySet(), actual.keySet());
    expected.forEach((path, text) -> assertEquals(text, actual.get(path), "target/export/" + path));
  }

  @Test
  void reportsWhatNeedsJava() throws Exception {
    Configuration configuration = Shop.configuration();
    configuration.addInterceptor(new Audit());
    addFile(configuration, "a.xml", "a", "<delete id='a'>${@shop.Customers$Sql@count()} ${@shop.State@OPEN}</delete>");
    Shop.addMapper(configuration, "Byte array resource [made up]",
        new ByteArrayInputStream(Resources.getResourceAsStream("reports.xml").readAllBytes()));

    assertEquals(List.of("MAPPER_FILE Byte array resource [made up]", "STATEMENT reports.customers",
        "STATEMENT shop.Customers.inDialect", "STATEMENT shop.Customers.provided", "TYPE_HANDLER shop.Handlers$Backwards",
        "STATIC_MEMBER @shop.Customers$Sql@count", "PLUGIN " + Audit.class.getName(), "VARIABLE cipherKey"),
        Pgbatis.export(configuration, temporary.resolve("export")).needsJava().stream()
            .map(item -> item.kind() + " " + item.name()).toList());
  }

  @Test
  void writesNoSecret() throws Exception {
    PooledDataSource pool = new PooledDataSource();
    pool.setUrl("jdbc:postgresql://127.0.0.1/url-secret");
    pool.setPassword("pool-secret");
    Configuration configuration = Shop.connect(Shop.configuration(), pool);
    configuration.getVariables().putAll(Map.of("harmless", "pool-secret", "link", "postgresql://app:link-secret@127.0.0.1/app",
        "remote", "dbname=app password=dblink-secret", "outer", "${inner}", "inner", "inner-value"));
    addFile(configuration, "a.xml", "a", "<delete id='a'>${db.password} ${harmless} ${link} ${remote} ${outer}</delete>");

    String all = export(configuration).toString();
    assertFalse(all.contains("-secret") || all.contains("unused-value"), all);
    assertTrue(all.contains("inner-value"), all);
  }

  @Test
  void writesNoSecretOfAnEnum() throws Exception {
    Configuration configuration = new Configuration();
    addFile(configuration, "a.xml", "a",
        "<delete id='a' parameterType='" + Tenant.class.getName() + "'>${user.password} ${tenant.key}</delete>");

    String all = export(configuration).toString();
    assertFalse(all.contains("enum-secret"), all);
    assertTrue(all.contains("plain-code"), all);
  }

  @Test
  void givesEachFileAPlaceInTheFolder() throws Exception {
    Configuration configuration = new Configuration();
    addFile(configuration, "one/m.xml", "../up", "<delete id='a'>caf\u00e9</delete>");
    addFile(configuration, "two/M.xml", "../up", "<delete id='b'>b</delete>");

    Map<String, String> files = export(configuration);
    assertEquals(Set.of("mybatis-config.xml", "pgbatis-options.json", "pgbatis-types.json", "pgbatis-mappers/_._up/M.xml",
        "pgbatis-mappers/_._up/m-2.xml"), files.keySet());
    assertTrue(files.get("pgbatis-mappers/_._up/m-2.xml").contains("caf\u00e9"));
  }

  @Test
  void replacesAnEarlierExport() throws Exception {
    export(Shop.configuration());
    Files.writeString(temporary.resolve("export/README"), "kept");
    assertEquals(Set.of("README", "mybatis-config.xml", "pgbatis-options.json", "pgbatis-types.json"),
        export(new Configuration()).keySet());
  }

  @Test
  void refusesAFolderOfOtherFiles() throws Exception {
    Files.writeString(temporary.resolve("mybatis-config.xml"), "the application's own");
    assertThrows(UncheckedIOException.class, () -> Pgbatis.export(new Configuration(), temporary));
    assertEquals(Map.of("mybatis-config.xml", "the application's own"), contents(temporary));
  }

  enum Tenant {
    FIRST;

    public String getPassword() {
      return "enum-secret";
    }

    public String getKey() {
      return "plain-code";
    }
  }

  static class Audit implements Interceptor {
    @Override
    public Object intercept(Invocation invocation) throws Exception {
      return invocation.proceed();
    }
  }
}
