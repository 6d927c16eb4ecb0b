package mybatis;

import java.math.BigDecimal;

public final class Track {
  private Integer id;
  private String name;
  private Integer millis;
  private BigDecimal price;
  private Integer released;
  private Genre genre;

  public Integer getId() {
    return id;
  }

  public void setId(Integer id) {
    this.id = id;
  }

  public String getName() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  public Integer getMillis() {
    return millis;
  }

  public void setMillis(Integer millis) {
    this.millis = millis;
  }

  public BigDecimal getPrice() {
    return price;
  }

  public void setPrice(BigDecimal price) {
    this.price = price;
  }

  public Integer getReleased() {
    return released;
  }

  public void setReleased(Integer released) {
    this.released = released;
  }

  public Genre getGenre() {
    return genre;
  }

  public void setGenre(Genre genre) {
    this.genre = genre;
  }
}
