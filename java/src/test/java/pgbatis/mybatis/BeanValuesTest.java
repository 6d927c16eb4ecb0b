package pgbatis.mybatis;

import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values of each type arrive as the driver gives them: as columns, as parameters and as the keys of nested selects. */
class BeanValuesTest {
  private static final TimeZone ZONE = TimeZone.getDefault();

  /** In a gap and an overlap of São Paulo's and New York's clocks, and before either calendar or zone was as it is. */
  private static final List<String> MOMENTS = List.of("2018-11-04 00:30:00", "2018-02-17 23:30:00.123456",
      "2024-03-10 02:30:00", "2024-11-03 01:30:00", "1900-01-01 00:00:00", "1582-10-10 12:00:00", "0044-03-15 12:00:00 BC",
      "12345-01-01 00:00:00");

  private static Garden garden;

  @BeforeAll
  static void plant() throws SQLException, IOException {
    garden = new Garden();
  }

  @AfterEach
  void goHome() {
    TimeZone.setDefault(ZONE);
    garden.reconnect("");
  }

  @AfterAll
  static void leave() {
    if (garden != null) {
      garden.close();
    }
  }

  /** The columns of the rows, from the outer select and from a nested one. */
  private static Garden.Agreement read(String type, String columns, List<String> values) throws SQLException {
    String rows = "FROM (VALUES " + values.stream().map(value -> "(" + value + ")").collect(Collectors.joining(", ")) + ") t (v)";
    garden.load(Garden.mapper("""
        <resultMap id='outer' type='%1$s'><collection property='object' column='k' select='inner' javaType='list'/></resultMap>
        <select id='outer' resultMap='outer'>SELECT %2$s, row_number() OVER () AS k %3$s</select>
        <select id='inner' resultType='%1$s'>SELECT %2$s %3$s LIMIT #{k}</select>""".formatted(type, columns, rows)));
    return garden.compare("outer", null).inServer();
  }

  private static Garden.Agreement readInto(String properties, List<String> values) throws SQLException {
    return read("garden.Sample",
        Arrays.stream(properties.split(" ")).map(name -> "v AS \"" + name + "\"").collect(Collectors.joining(", ")), values);
  }

  private static List<String> moments(String type) {
    return MOMENTS.stream().map(moment -> "'" + moment + "'::" + type).toList();
  }

  @ParameterizedTest
  @CsvSource({"America/Sao_Paulo, Asia/Shanghai", "America/New_York, America/New_York", "Asia/Kolkata, UTC"})
  void times(String ofJava, String ofServer) throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone(ofJava));
    garden.reconnect("");
    garden.query("SET TIME ZONE '" + ofServer + "'");
    String legacy = "date sqlDate timestamp instant string ";
    readInto(legacy + "sqlTime localDate localDateTime offsetDateTime", moments("timestamp")).shows("2018-11-04T00:30");
    readInto(legacy + "sqlTime offsetDateTime", moments("timestamptz"));
    readInto(legacy + "localDate", moments("date")).shows("1582-10-10");
    readInto("date sqlTime localTime string", List.of("'00:00:00.000001'::time", "'24:00'"));
    read("map", "v, v::date AS d, v::timestamptz AS z", List.of("'infinity'::timestamp", "'-infinity'", "'2018-11-04 00:30'"));
  }

  @Test
  void numbers() throws SQLException {
    readInto("decimal bigInteger single twice string", List.of("1.500", "0.000", "-1e-20", "12345678901234567890123.10"))
        .shows("java.math.BigDecimal 1.500").shows("12345678901234567890123.10");
    readInto("decimal single twice whole string", List.of("1.1::real", "'-0'", "1e-40", "16777217")).shows("Double -0.0");
    readInto("single twice string", List.of("0.1::float8 + 0.2", "'NaN'", "'-Infinity'", "5e-324")).shows("0.30000000000000004");
    readInto("whole decimal twice string", List.of("'-9223372036854775808'::int8", "9007199254740993"));
    readInto("truth whole", List.of("0::int2", "1", "NULL"));
  }

  @Test
  void mapsHaveTheDriversTypes() throws SQLException {
    read("map", """
        1::int2 AS a, 1.10 AS b, 1.5::amount AS c, 'spring'::season AS d, 'x'::char(3) AS e, '\\x000a5c'::bytea AS f,
        '{"a": [1.0]}'::jsonb AS g, '{ }'::json AS h, '{{1,NULL}}'::int[] AS i, ARRAY['a\\b', '"'] AS j, '1 d'::interval AS l,
        md5('')::uuid AS m, '::1'::inet AS n, ROW(1, 'a b') AS o, 1.5::money AS p, B'1' AS q, B'10'::varbit AS r,
        point(1, 2) AS s, '12:00+03'::timetz AS t, int4range(1, 3) AS u, 4294967295::oid AS w,
        repeat('é', 50000) AS x, v""",
        List.of("true", "NULL")).shows("java.lang.Integer[][]").shows("java.util.UUID");
  }

  @Test
  void textKeepsEveryCharacter() throws SQLException {
    readInto("string bytes", List.of("''", "'\\N'", "'\\'", "E'\\t\\n\\r\\\\t'", "'🌿'", "'N'", "NULL")).shows("String \\N\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "&stringtype=unspecified", "&prepareThreshold=1"})
  void parametersHaveTheDriversTypes(String options) throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone("America/Sao_Paulo"));
    garden.reconnect(options);
    garden.load(Garden.mapper("""
        <select id='typed' resultType='string'>SELECT pg_typeof(COALESCE(#{v})) || ' ' || #{v}</select>
        <select id='untyped' resultType='string'>
          SELECT #{v}::timestamp || ' ' || #{v}::timestamptz || ' ' || (date '2018-11-04' = #{v})
        </select>"""));
    for (Object value : List.of(1, 1L, (short) 1, 1.5f, 0.1, new BigDecimal("1.50"), true, "it's \\", new UUID(1, 2),
        LocalDate.of(1500, 1, 1), LocalDateTime.of(2018, 11, 4, 0, 30), OffsetDateTime.parse("2020-01-01T00:00+05:30"))) {
      garden.compare("typed", Map.of("v", value)).inServer();
    }
    for (Object value : Arrays.asList(new Date(1541300400000L), Timestamp.valueOf("1500-01-01 00:00:00.5"),
        java.sql.Date.valueOf("2018-11-04"), null)) {
      garden.compare("untyped", Collections.singletonMap("v", value)).inServer();
    }
  }

  private static Garden.Agreement byKey(String key, String select) throws SQLException {
    return byKey(key, "k", select);
  }

  private static Garden.Agreement byKey(String key, String column, String select) throws SQLException {
    garden.query("DROP TABLE IF EXISTS keyed; CREATE TABLE keyed AS SELECT n, " + key + " AS k FROM generate_series(1, 3) n");
    garden.load(Garden.mapper("""
        <resultMap id='outer' type='map'><collection property='found' column='%s' select='inner' javaType='list'/></resultMap>
        <select id='outer' resultMap='outer'>SELECT n, k FROM keyed ORDER BY n</select>
        <select id='inner' resultType='map'>%s</select>""".formatted(column, select)));
    return garden.compare("outer", null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"n::int2", "n", "n * 3000000000", "n || E'\\t'", "n::varchar", "n::char(3)", "md5(n::text)::uuid",
      "n * 1.50", "n > 1", "date '2020-01-01' + n", "timestamp '2020-01-01 12:00:00.25' + n * interval '1 day'",
      "timestamptz '2020-01-01' + n * interval '1 hour'"})
  void keysOfNestedSelects(String key) throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Kolkata"));
    for (String options : List.of("", "&stringtype=unspecified")) {
      garden.reconnect(options);
      byKey(key, "{k=k,n=n}", "SELECT n FROM keyed WHERE k = #{k} AND n = #{n}").inServer();
      // MyBatis 3.6.0 finds no handler for a uuid that is the whole key.
      if (!key.endsWith("uuid") || MyBatisApi.VERSION.equals("3.5")) {
        byKey(key, "SELECT n FROM keyed WHERE k = #{k} ORDER BY n").inServer();
      }
    }
  }

  /** The server's key is the column's value, and MyBatis' has been through Java. */
  @Test
  void aKeyThatJavaChangesGoesToTheDatabase() throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone("America/Sao_Paulo"));
    garden.reconnect("");
    byKey("timestamp '2018-11-03 00:30' + n * interval '1 day'", "SELECT n FROM keyed WHERE k = #{k}").inMyBatis("did not fetch");
    byKey("timestamp '2020-01-01 12:00' + n * interval '1 day'", "SELECT n FROM keyed WHERE k::date = #{k}");
    byKey("n::int2", "SELECT #{k} AS same");
    byKey("n::char(3)", "SELECT #{k} || '.' AS padded");
    byKey("n * 1.1::real", "SELECT n FROM keyed WHERE k = #{k}");
  }
}
