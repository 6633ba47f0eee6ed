package org.gramshare.shared.plan;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.text.Setting;

/**
 * A term to release as derived columns: a transform of a number, or a product. How many columns it
 * has depends on the levels that a site releases.
 *
 * @param transforms the transformed numbers that it multiplies. A spline stands for all its columns
 * @param columns the measured numbers and factors that it multiplies
 */
public record DerivedTerm(List<Derivation> transforms, List<String> columns) {
  /** Beyond any interaction that is read, and each factor in it multiplies its columns. */
  private static final int MOST_SIDES = 8;

  /**
   * Checks that there is something to derive.
   *
   * @throws GramshareException if it is one measured column, or has a side twice, or too many
   */
  public DerivedTerm {
    transforms =
        transforms.stream()
            .map(
                side ->
                    side instanceof Derivation.Spline spline
                        ? new Derivation.Spline(spline.input(), spline.knots(), 0)
                        : side)
            .toList();
    columns = List.copyOf(columns);
    int sides = transforms.size() + columns.size();
    if ((transforms.isEmpty() && columns.size() < 2)
        || sides > MOST_SIDES
        || new HashSet<>(columns).size() < columns.size()
        || transforms.stream()
            .anyMatch(
                side ->
                    side instanceof Derivation.Product
                        || side instanceof Derivation.Interaction
                        || (side instanceof Derivation.Hazard && sides > 1))) {
      throw INVALID_DATA.error(
          "A product needs from two to "
              + MOST_SIDES
              + " different columns. For a square, use 'power'.");
    }
  }

  /**
   * Reads one item under 'derived'. A 'cut' gives a term for each break.
   *
   * @throws GramshareException if it has a mistake
   */
  public static List<DerivedTerm> read(Setting item) {
    if (item.find("product").isEmpty()) {
      return readTransforms(item).stream()
          .map(transform -> new DerivedTerm(List.of(transform), List.of()))
          .toList();
    }
    List<Setting> sides = item.only(List.of("product")).get("product").items();
    List<String> columns =
        sides.stream().filter(side -> !side.isMapping()).map(Setting::text).toList();
    if (sides.size() < 2
        || sides.size() > MOST_SIDES
        || new HashSet<>(columns).size() < columns.size()) {
      throw item.error(
          "a product needs two or more different columns, and at most "
              + MOST_SIDES
              + ". For a square, use 'power'.");
    }
    return choices(
            sides.stream().filter(Setting::isMapping).map(DerivedTerm::readTransforms).toList())
        .stream()
        .map(transforms -> new DerivedTerm(transforms, columns))
        .toList();
  }

  private static List<Derivation> readTransforms(Setting item) {
    if (item.find("log").isPresent()) {
      double shift =
          item.only(List.of("log", "shift")).find("shift").map(Setting::number).orElse(0.0);
      return List.of(new Derivation.Log(item.get("log").text(), shift));
    }
    if (item.find("power").isPresent()) {
      double exponent = item.only(List.of("power", "exponent")).get("exponent").number();
      if (exponent == 0 || exponent == 1) {
        throw item.error("the exponent must not be 0 or 1.");
      }
      return List.of(new Derivation.Power(item.get("power").text(), exponent));
    }
    if (item.find("spline").isPresent()) {
      List<Double> knots = numbers(item.only(List.of("spline", "knots")).get("knots"));
      return List.of(new Derivation.Spline(item.get("spline").text(), knots, 0));
    }
    if (item.find("cut").isPresent()) {
      boolean right =
          item.only(List.of("cut", "breaks", "right"))
              .find("right")
              .map(Setting::flag)
              .orElse(true);
      return numbers(item.get("breaks")).stream()
          .distinct()
          .<Derivation>map(bound -> new Derivation.Step(item.get("cut").text(), bound, !right))
          .toList();
    }
    throw item.error("a derived column needs 'product', 'log', 'power', 'spline' or 'cut'.");
  }

  private static List<Double> numbers(Setting list) {
    return list.items().stream().map(Setting::number).toList();
  }

  /** The item that {@link #read} reads as this term. */
  public String line() {
    List<String> sides =
        Stream.concat(
                transforms.stream().map(DerivedTerm::line), columns.stream().map(Setting::quote))
            .toList();
    return sides.size() == 1 ? sides.get(0) : "{product: " + sides + "}";
  }

  private static String line(Derivation transform) {
    String input = Setting.quote(transform.inputs().get(0));
    if (transform instanceof Derivation.Log log) {
      return "{log: "
          + input
          + (log.shift() == 0 ? "" : ", shift: " + Levels.plain(log.shift()))
          + "}";
    }
    if (transform instanceof Derivation.Power power) {
      return "{power: " + input + ", exponent: " + Levels.plain(power.exponent()) + "}";
    }
    if (transform instanceof Derivation.Step step) {
      return "{cut: "
          + input
          + ", breaks: ["
          + Levels.plain(step.bound())
          + (step.inclusive() ? "], right: false}" : "]}");
    }
    return "{spline: "
        + input
        + ", knots: "
        + ((Derivation.Spline) transform).knots().stream().map(Levels::plain).toList()
        + "}";
  }

  /** Its name in a formula and in a spec, which is the {@link Derivation#term} of its columns. */
  public String term() {
    return Stream.concat(transforms.stream().map(Derivation::term), columns.stream())
        .collect(joining(":"));
  }

  /** The term that a Cox model of this outcome needs. */
  public static DerivedTerm survival(String time, String event) {
    return new DerivedTerm(List.of(Derivation.Hazard.of(time, event)), List.of());
  }

  /** Its hazard, if it is a survival outcome's. */
  public Optional<Derivation.Hazard> hazard() {
    return transforms.stream()
        .filter(Derivation.Hazard.class::isInstance)
        .map(Derivation.Hazard.class::cast)
        .findFirst();
  }

  /** The measured columns that it reads. */
  public List<String> inputs() {
    return Stream.concat(
            transforms.stream().flatMap(side -> side.inputs().stream()), columns.stream())
        .distinct()
        .toList();
  }

  /** How many columns {@link #expand} would give, which may be too many to make. */
  public double width(Schema measured) {
    return DoubleStream.concat(
            transforms.stream()
                .mapToDouble(
                    side ->
                        side instanceof Derivation.Spline spline ? spline.knots().size() - 2 : 1),
            columns.stream().mapToDouble(name -> measured.column(measured.indexOf(name)).width()))
        .reduce(1, (a, b) -> a * b);
  }

  /** One column for each combination of levels after the first, as in R. */
  public List<Column> expand(Schema measured) {
    List<Column> expanded = new ArrayList<>();
    for (List<Derivation.Part> parts :
        choices(
            columns.stream()
                .map(name -> partsOf(measured.column(measured.indexOf(name))))
                .toList())) {
      for (List<Derivation> sides :
          choices(transforms.stream().map(DerivedTerm::columnsOf).toList())) {
        Derivation derivation =
            sides.isEmpty()
                ? new Derivation.Product(parts)
                : sides.size() + parts.size() == 1
                    ? sides.get(0)
                    : new Derivation.Interaction(sides, parts);
        expanded.add(
            new Column(
                derivation.coefficient(),
                Column.Type.NUMBER,
                List.of(),
                Column.Sign.ANY,
                "",
                "",
                derivation));
      }
    }
    return expanded;
  }

  private static List<Derivation.Part> partsOf(Column input) {
    return input.isFactor()
        ? input.levels().stream()
            .skip(1)
            .map(level -> new Derivation.Part(input.name(), level))
            .toList()
        : List.of(new Derivation.Part(input.name(), null));
  }

  private static List<Derivation> columnsOf(Derivation transform) {
    return transform instanceof Derivation.Spline spline
        ? IntStream.range(0, spline.knots().size() - 2)
            .<Derivation>mapToObj(i -> new Derivation.Spline(spline.input(), spline.knots(), i))
            .toList()
        : List.of(transform);
  }

  /** Every way to take one from each list. The first list varies fastest. */
  private static <T> List<List<T>> choices(List<List<T>> lists) {
    List<List<T>> choices = List.of(List.of());
    for (List<T> list : lists) {
      List<List<T>> earlier = choices;
      choices =
          list.stream()
              .flatMap(
                  next ->
                      earlier.stream()
                          .map(start -> Stream.concat(start.stream(), Stream.of(next)).toList()))
              .toList();
    }
    return choices;
  }
}
