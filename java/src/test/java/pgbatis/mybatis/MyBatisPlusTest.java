package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.baomidou.mybatisplus.annotation.EnumValue;
import com.baomidou.mybatisplus.annotation.TableField;
import com.baomidou.mybatisplus.annotation.TableName;
import com.baomidou.mybatisplus.core.MybatisConfiguration;
import com.baomidou.mybatisplus.core.MybatisSqlSessionFactoryBuilder;
import com.baomidou.mybatisplus.core.mapper.BaseMapper;
import java.util.List;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.annotations.ResultMap;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.io.Resources;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** MyBatis-Plus has a configuration, a language driver, an enum handler, result maps and statements of its own. */
@Tag("mybatis-3.5")
class MyBatisPlusTest {
  enum Stage {
    OPEN(10), PAID(20), SHIPPED(30);

    @EnumValue
    private final int code;

    Stage(int code) {
      this.code = code;
    }
  }

  @TableName(value = "orders", autoResultMap = true)
  static class Sale {
    private Long id;
    private Long customerId;
    @TableField("state")
    private Stage stage;
  }

  interface Sales extends BaseMapper<Sale> {
    @Select("SELECT * FROM orders WHERE state >= #{from} ORDER BY id")
    @ResultMap("mybatis-plus_Sale")
    List<Sale> since(@Param("from") Stage from);
  }

  @Test
  void publishesAllButTheInjectedStatements() throws Exception {
    Database database = Database.create();
    Configuration configuration = Shop.connect(new MybatisConfiguration(), database.source());
    configuration.addMapper(Sales.class);
    for (String name : List.of("reports.xml", "class path resource [reports.xml]")) {
      Shop.addMapper(configuration, name, Resources.getResourceAsStream("reports.xml"));
    }
    SqlSessionFactory factory = new MybatisSqlSessionFactoryBuilder().build(configuration);

    Report report = Pgbatis.publish(factory);
    String namespace = Sales.class.getName();
    assertEquals(List.of(namespace + ".since", "reports.customers"), report.statements());
    assertTrue(report.toString().contains(namespace + ".selectById: MyBatis-Plus injects it"), report::toString);

    try (SqlSession session = factory.openSession()) {
      List<Sale> expected = session.getMapper(Sales.class).since(Stage.PAID);
      assertEquals(List.of(Stage.PAID, Stage.SHIPPED), expected.stream().map(sale -> sale.stage).toList());
      assertEquals(List.of(), Comparison.differences(expected, Comparison.JACKSON.readTree(
          database.query("SELECT pgbatis.select_list(?, '{\"from\": \"PAID\"}')", namespace + ".since"))));
    }
  }
}
