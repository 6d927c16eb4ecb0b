package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static pgbatis.mybatis.Comparison.JACKSON;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shop.Entity;
import shop.State;

/** Calls the shop's mappers through MyBatis, through pgbatis with the same JSON, and through the plugin. All must agree. */
class DifferentialTest {
  private static final String TABLES = "SELECT concat_ws(E'\\n', (SELECT string_agg(t::text, ' ' ORDER BY id) FROM customers t), "
      + "(SELECT string_agg(t::text, ' ' ORDER BY id) FROM orders t), (SELECT string_agg(t::text, ' ' ORDER BY t) FROM lines t))";

  private static SqlSessionFactory factory;
  private static SqlSessionFactory withPlugin;
  private static PgbatisPlugin plugin;
  private static Traffic traffic;

  private SqlSession session;
  private Connection connection;

  @BeforeAll
  static void publish() throws Exception {
    Database database = Database.create();
    factory = new SqlSessionFactoryBuilder().build(Shop.connect(Shop.configuration(), database.source()));
    Pgbatis.publish(factory);
    plugin = new PgbatisPlugin("shop.*");
    traffic = new Traffic();
    withPlugin = new SqlSessionFactoryBuilder().build(Shop.connect(Shop.configuration(), traffic.around(database.source())));
    withPlugin.getConfiguration().addInterceptor(plugin);
    database.query("SELECT pgbatis.register_type_handler('shop.Handlers$Backwards', 'reverse(text)', 'reverse(text)')");
  }

  @BeforeEach
  void begin() {
    session = factory.openSession();
    connection = session.getConnection();
  }

  @AfterEach
  void end() {
    session.rollback(true);
    session.close();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(delimiter = '|', textBlock = """
      types, inheritance and an alias  | Orders.all                | null
      joins, records and an array      | Orders.withLines          | null
      a set and an array of selects    | Orders.withSkus           | null
      a handler named by its alias     | Orders.lettered           | {"not": "PAID"}
      a value that no constant has     | Orders.unlisted           | null
      an enum by code, and a date      | Orders.find               | {"state": "PAID", "since": 1709210000000}
      an absent argument               | Orders.find               | {"state": "SHIPPED"}
      arguments without names          | Orders.between            | {"arg0": 2, "arg1": 3}
      the getter of an enum            | Orders.byCode             | {"state": "PAID"}
      one scalar                       | Orders.bySize             | "LARGE"
      one list                         | Orders.inStates           | ["OPEN", "SHIPPED"]
      one array                        | Orders.inSizes            | ["SMALL"]
      a generic bean                   | Orders.inRange            | {"low": "PAID", "high": "SHIPPED"}
      the result type of the method    | Orders.states             | null
      the database id                  | Orders.vendor             | null
      global handlers, and no leak     | Customers.all             | null
      an inherited generic method      | Customers.byId            | 2
      annotated results                | Customers.named           | null
      a script, and an ordinal         | Customers.upTo            | {"tier": "PLAIN"}
      annotated nested selects         | Customers.withOrders      | null
      the marked constructor           | Customers.badges          | null
      a record by position             | Customers.linesByPosition | null
      a record by name                 | Customers.linesByName     | null
      subclasses                       | Customers.payments        | null
      the database id of an annotation | Customers.isPostgresql    | null
      """)
  void givesTheSameResults(String what, String statement, String params) throws Exception {
    Call call = Call.of(statement, params);
    Object expected = call.run(session);
    assertNotEquals(List.of(), expected);

    String function = expected instanceof List<?> ? "select_list" : "select_one";
    JsonNode actual = json("SELECT pgbatis." + function + "(?, nullif(?::jsonb, 'null'))", "shop." + statement, params);
    assertEquals(List.of(), Comparison.differences(expected, actual), actual::toString);

    Object beans = runInServer(call, "shop." + statement);
    assertEquals(List.of(), Comparison.differences(beans, actual), actual::toString);
    assertEquals(List.of(), Differences.between(List.of(expected), List.of(beans)).keySet().stream().map(Object::toString)
        .filter(path -> !path.endsWith(".reference")).toList()); // a random value
  }

  /** Through the plugin, which must need nothing but one call of the server. */
  private static Object runInServer(Call call, String id) throws ReflectiveOperationException {
    try (SqlSession other = withPlugin.openSession()) {
      long before = plugin.counts().containsKey(id) ? plugin.counts().get(id).server() : 0;
      Object beans = call.run(other);
      assertEquals(before + 1, plugin.counts().get(id).server(), plugin.counts().get(id)::toString);
      assertEquals(List.of(Traffic.SERVER), traffic.take());
      return beans;
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(delimiter = '|', textBlock = """
      enums and a boolean      | Orders.add          | {"state": "SHIPPED", "size": "LARGE", "paid": true, "priority": 4}
      bytes, date and decimal  | Orders.add          | {"seal": "AP8Q", "placed": 1709210000000, "total": 1.25}
      initial values           | Orders.add          | {}
      null over initial values | Orders.add          | {"state": null, "channel": null}
      what Jackson converts    | Orders.add          | {"priority": "7", "size": 1, "channel": 5}
      a list of records        | Orders.addLines     | {"id": 3, "lines": [{"sku": "a", "size": "LARGE"}, {"count": 3}]}
      global handlers          | Customers.add       | {"newsletter": false, "tier": "GOLD", "balance": "1.25", "active": true}
      an absent primitive      | Customers.add       | {"fullName": "Ada"}
      annotated generated keys | Customers.open      | {"state": "PAID"}
      a named Boolean handler  | Customers.subscribe | {"id": 2, "wanted": true}
      an ordinal               | Customers.remove    | "GOLD"
      """)
  void writesTheSameRows(String what, String statement, String params) throws Exception {
    Call call = Call.of(statement, params);
    String before = startAfresh();
    Object count = call.run(session);
    String expected = Database.query(connection, TABLES);
    assertNotEquals(before, expected);

    startAfresh();
    JsonNode outcome = json("SELECT to_jsonb(pgbatis.execute(?, ?::jsonb))", "shop." + statement, params);
    assertEquals(expected, Database.query(connection, TABLES));
    assertEquals(count, outcome.get("row_count").intValue());
    if (call.arguments()[0] instanceof Entity<?> entity) {
      assertEquals(entity.getId(), outcome.at("/params/id").longValue());
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(delimiter = '|', textBlock = """
      a key that the class lacks   | Orders.add        | {"colour": "red"} | colour
      a constant that is not there | Orders.add        | {"state": "LOST"} | LOST
      an absent computed property  | Orders.markUrgent | {"id": 1}         | urgent
      an absent random property    | Orders.stamp      | {"id": 1}         | reference
      """)
  void refusesWhatOnlyJavaCouldAnswer(String what, String statement, String params, String named) {
    SQLException error = assertThrows(SQLException.class,
        () -> json("SELECT to_jsonb(pgbatis.execute(?, ?::jsonb))", "shop." + statement, params));
    assertTrue(error.getSQLState().startsWith("22") && error.getMessage().contains(named), error::getMessage);
  }

  @Test
  void failsWithoutTheStandInOfAHandler() throws Exception {
    Database.query(connection, "SELECT pgbatis.unregister_type_handler('shop.Handlers$Backwards')");
    SQLException error = assertThrows(SQLException.class, () -> json("SELECT pgbatis.select_list('shop.Customers.all')"));
    assertTrue(error.getMessage().contains("shop.Handlers$Backwards"), error::getMessage);
  }

  @Test
  void failsUntilAWithheldVariableIsGiven() throws Exception {
    SQLException error = assertThrows(SQLException.class, () -> json("SELECT pgbatis.select_one('shop.Orders.enciphered')"));
    assertTrue(error.getMessage().contains("WithheldVariable@cipherKey"), error::getMessage);
    session.rollback(true);
    Database.query(connection, "SELECT pgbatis.set_option('properties.cipherKey', 'given')");
    assertEquals("given", json("SELECT pgbatis.select_one('shop.Orders.enciphered')").asText());
  }

  /** Or the tests above could pass whatever pgbatis did. */
  @Test
  void theComparisonSeesDifferences() throws Exception {
    Object customer = Call.of("Customers.byId", "2").run(session);
    String right = "{'id': 2, 'fullName': 'Mei', 'active': false, 'newsletter': false, 'tier': 'PLAIN', 'balance': '3.00'}";
    assertEquals(List.of(), Comparison.differences(customer, JACKSON.readTree(right.replace('\'', '"'))));
    for (String wrong : List.of(right.replace("false", "0"), right.replace("'PLAIN'", "0"), right.replace("'id': 2,", ""),
        right.replace("{", "{'passwordHash': 'hash-2',"))) {
      assertFalse(Comparison.differences(customer, JACKSON.readTree(wrong.replace('\'', '"'))).isEmpty(), wrong);
    }
    assertFalse(Comparison.differences(List.of(State.OPEN), JACKSON.readTree("[]")).isEmpty());
  }

  /** Returns the tables' rows. */
  private String startAfresh() throws SQLException {
    session.rollback(true);
    Database.query(connection, "SELECT setval('orders_id_seq', 100)");
    return Database.query(connection, TABLES);
  }

  private JsonNode json(String sql, Object... arguments) throws Exception {
    return JACKSON.readTree(Database.query(connection, sql, arguments));
  }

  /** A call of a mapper's method, with the arguments that Jackson makes of the JSON. */
  private record Call(Class<?> mapper, Method method, Object[] arguments) {
    static Call of(String statement, String params) throws Exception {
      String[] parts = statement.split("\\.");
      Class<?> mapper = Class.forName("shop." + parts[0]);
      Method method = Arrays.stream(mapper.getMethods()).filter(each -> each.getName().equals(parts[1])).findAny().orElseThrow();
      JsonNode json = JACKSON.readTree(params);
      List<Object> arguments = new ArrayList<>();
      for (Parameter parameter : method.getParameters()) {
        Param name = parameter.getAnnotation(Param.class);
        JsonNode value = name != null ? json.get(name.value())
            : method.getParameterCount() > 1 ? json.get(parameter.getName()) : json;
        arguments.add(JACKSON.convertValue(value, JACKSON.constructType(parameter.getParameterizedType())));
      }
      return new Call(mapper, method, arguments.toArray());
    }

    Object run(SqlSession session) throws ReflectiveOperationException {
      return method.invoke(session.getMapper(mapper), arguments);
    }
  }
}
