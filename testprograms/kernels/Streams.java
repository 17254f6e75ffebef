package kernels;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import support.Arguments;

/** Lambdas and stream pipelines: queries over a list of orders. */
// run: -- 1
// tags: sanitize
public class Streams {
  record Order(int customer, String product, int quantity, int price) {
    int total() {
      return quantity * price;
    }
  }

  public static void main(String[] arguments) {
    List<String> products = List.of("ink", "nib", "paper", "pen", "wax");
    List<Order> orders = IntStream.range(0, 2000)
        .mapToObj(i -> new Order(i * 7 % 97, products.get(i % 5), 1 + i % 9, 100 + i * 13 % 250))
        .toList();
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 100); round > 0; round--) {
      int least = round % 5;
      sum += orders.stream().filter(order -> order.quantity() > least).mapToInt(Order::total).sum();
      Map<String, Integer> sales =
          orders.stream().collect(Collectors.groupingBy(Order::product, Collectors.summingInt(Order::total)));
      sum += sales.get("nib");
      sum += orders.stream()
          .filter(order -> order.product().equals("pen"))
          .sorted(Comparator.comparingInt(Order::total).reversed())
          .map(Order::customer)
          .distinct()
          .limit(10)
          .reduce(0, Integer::sum);
      sum += IntStream.rangeClosed(1, 40).flatMap(i -> IntStream.range(0, i)).map(i -> i * i).sum();
    }
    System.out.println(sum);
  }
}

// expect: 2858464
