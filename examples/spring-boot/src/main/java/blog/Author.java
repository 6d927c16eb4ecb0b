package blog;

import java.util.List;

public class Author {
  private int id;
  private String name;
  private List<Post> posts;

  @Override
  public String toString() {
    return id + " " + name + ": " + posts;
  }
}
