package shop;

public record Line(String sku, int count, Size size) {
}
