package blog;

import java.util.List;
import org.apache.ibatis.annotations.Mapper;

@Mapper
public interface Authors {
  List<Author> withPosts();
}
