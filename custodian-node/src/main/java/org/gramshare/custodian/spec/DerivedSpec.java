package org.gramshare.custodian.spec;

import static org.gramshare.shared.Reason.BAD_SETTING;

import java.util.HashSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.release.ReleaseLimits;
import org.gramshare.shared.text.Setting;

/**
 * A term to release as derived columns.
 *
 * @param term its name in a formula
 * @param inputs the measured columns that it reads
 * @param expansion its columns, given the inputs as they are released
 */
public record DerivedSpec(
    String term, List<String> inputs, Function<List<Column>, List<Derivation>> expansion) {

  static DerivedSpec read(Setting item) {
    if (item.find("product").isPresent()) {
      List<String> inputs = item.only(List.of("product")).get("product").texts();
      if (inputs.size() < 2 || new HashSet<>(inputs).size() < inputs.size()) {
        throw item.error(
            "a product needs two or more different columns. For a square, use 'power'.");
      }
      return new DerivedSpec(String.join(":", inputs), inputs, DerivedSpec::products);
    }
    if (item.find("log").isPresent()) {
      double shift =
          item.only(List.of("log", "shift")).find("shift").map(Setting::number).orElse(0.0);
      return fixed(List.of(new Derivation.Log(item.get("log").text(), shift)));
    }
    if (item.find("power").isPresent()) {
      double exponent = item.only(List.of("power", "exponent")).get("exponent").number();
      if (exponent == 0 || exponent == 1) {
        throw item.error("the exponent must not be 0 or 1.");
      }
      return fixed(List.of(new Derivation.Power(item.get("power").text(), exponent)));
    }
    if (item.find("spline").isPresent()) {
      List<Double> knots =
          item.only(List.of("spline", "knots")).get("knots").items().stream()
              .map(Setting::number)
              .toList();
      String input = item.get("spline").text();
      return fixed(
          IntStream.range(0, Math.max(1, knots.size() - 2))
              .<Derivation>mapToObj(i -> new Derivation.Spline(input, knots, i))
              .toList());
    }
    throw item.error("a derived column needs 'product', 'log', 'power' or 'spline'.");
  }

  private static DerivedSpec fixed(List<Derivation> columns) {
    return new DerivedSpec(columns.get(0).term(), columns.get(0).inputs(), unused -> columns);
  }

  /** One column for each combination of levels after the first, as in R. */
  private static List<Derivation> products(List<Column> inputs) {
    List<List<Derivation.Part>> products = List.of(List.of());
    for (Column input : inputs) {
      List<Derivation.Part> parts =
          input.isFactor()
              ? input.levels().stream()
                  .skip(1)
                  .map(level -> new Derivation.Part(input.name(), level))
                  .toList()
              : List.of(new Derivation.Part(input.name(), null));
      List<List<Derivation.Part>> earlier = products;
      if ((long) parts.size() * earlier.size() > ReleaseLimits.MAX_COLUMNS) {
        throw BAD_SETTING.error(
            "The product with '" + input.name() + "' has too many columns. Merge levels first.");
      }
      products =
          parts.stream()
              .flatMap(
                  part ->
                      earlier.stream()
                          .map(start -> Stream.concat(start.stream(), Stream.of(part)).toList()))
              .toList();
    }
    return products.stream().<Derivation>map(Derivation.Product::new).toList();
  }
}
