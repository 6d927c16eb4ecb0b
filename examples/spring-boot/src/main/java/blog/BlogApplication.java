package blog;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import pgbatis.mybatis.PgbatisPlugin;

@SpringBootApplication
public class BlogApplication {
  /** The one bean. MyBatis' starter finds it. */
  @Bean
  PgbatisPlugin pgbatis() {
    return new PgbatisPlugin("blog.Authors.withPosts");
  }

  public static void main(String[] arguments) {
    try (ConfigurableApplicationContext context = SpringApplication.run(BlogApplication.class, arguments)) {
      context.getBean(Authors.class).withPosts().forEach(System.out::println);
      System.out.println(context.getBean(PgbatisPlugin.class).counts());
    }
  }
}
