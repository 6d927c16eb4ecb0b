package garden;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Date;

/** A property for each of MyBatis' handlers of numbers, times and bytes. */
public class Sample {
  Date date;
  java.sql.Date sqlDate;
  java.sql.Time sqlTime;
  java.sql.Timestamp timestamp;
  Instant instant;
  LocalDate localDate;
  LocalTime localTime;
  LocalDateTime localDateTime;
  OffsetDateTime offsetDateTime;
  BigDecimal decimal;
  BigInteger bigInteger;
  Float single;
  Double twice;
  Long whole;
  Boolean truth;
  byte[] bytes;
  String string;
  Object object;
}
