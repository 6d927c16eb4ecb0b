package blog;

import java.util.List;

public class Post {
  private int id;
  private String title;
  private List<String> comments;

  @Override
  public String toString() {
    return id + " " + title + " " + comments;
  }
}
