package shop;

public class Payment extends Entity<Integer> {
  private long amount;

  public static class Card extends Payment {
    private String cardNumber;
  }

  public static class Bank extends Payment {
    private String iban;
  }
}
