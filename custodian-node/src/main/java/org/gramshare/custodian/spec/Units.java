package org.gramshare.custodian.spec;

import static java.math.MathContext.DECIMAL128;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The units that convert by their dimension alone. Between mg/dL and mmol/L the factor depends on
 * the substance, so there is none here. A year has 365.25 days, and a month a twelfth of that.
 */
public final class Units {
  /** {@code size} × (value + {@code zero}) is the value in the dimension's base unit. */
  private record Unit(String name, String dimension, BigDecimal size, BigDecimal zero) {}

  private static final Map<String, Unit> SIMPLE = new HashMap<>();

  static {
    add("time", "1", "seconds second secs sec s");
    add("time", "60", "minutes minute mins min");
    add("time", "3600", "hours hour hrs hr h");
    add("time", "86400", "days day d");
    add("time", "604800", "weeks week wks wk");
    add("time", "2629800", "months month mths mth mos mo");
    add("time", "31557600", "years year yrs yr y");
    add("mass", "1e-12", "pg");
    add("mass", "1e-9", "ng");
    add("mass", "1e-6", "ug mcg microgram micrograms");
    add("mass", "1e-3", "mg milligram milligrams");
    add("mass", "1", "g gram grams gm");
    add("mass", "1000", "kg kgs kilogram kilograms");
    add("mass", "28.349523125", "oz ounce ounces");
    add("mass", "453.59237", "lb lbs pound pounds");
    add("length", "0.001", "mm millimetre millimetres millimeter millimeters");
    add("length", "0.01", "cm centimetre centimetres centimeter centimeters");
    add("length", "1", "m metre metres meter meters");
    add("length", "1000", "km");
    add("length", "0.0254", "in inch inches");
    add("length", "0.3048", "ft foot feet");
    add("pressure", "1", "Pa");
    add("pressure", "100", "hPa mbar");
    add("pressure", "1000", "kPa");
    add("pressure", "133.322387415", "mmHg");
    add("pressure", "98.0665", "cmH2O");
    add("volume", "1", "L litre litres liter liters");
    add("volume", "0.1", "dL");
    add("volume", "1e-3", "mL cc");
    add("volume", "1e-6", "uL mcl mm3 cumm");
    add("volume", "1e-9", "nL");
    add("amount", "1", "mol");
    add("amount", "1e-3", "mmol");
    add("amount", "1e-6", "umol mcmol micromol");
    add("amount", "1e-9", "nmol");
    add("amount", "1e-12", "pmol");
    add("temperature", BigDecimal.ONE, "0", "K kelvin");
    add("temperature", BigDecimal.ONE, "273.15", "°C c degc celsius centigrade");
    add(
        "temperature",
        BigDecimal.valueOf(5).divide(BigDecimal.valueOf(9), DECIMAL128),
        "459.67",
        "°F f degf fahrenheit");
  }

  /** Only its capital tells millimolar from a millimetre. */
  private static final Map<String, String> MOLAR =
      Map.of("mM", "mmol/L", "uM", "umol/L", "nM", "nmol/L", "pM", "pmol/L");

  private static final Pattern CELLS =
      Pattern.compile("(?:[x×*]?(?:10[\\^*e]|1e)(\\d\\d?)|(k))?(?:cells)?");
  private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]{1,30})[)\\]]");
  private static final Pattern RUN_TOGETHER = Pattern.compile("([munp]?(?:g|mol))([dm]?l)");

  /** In a name these are as often something else: a heart rate, a minimum, the day of a visit. */
  private static final Set<String> DOUBTFUL =
      Set.of(
          "hr", "min", "second", "sec", "day", "week", "month", "year", "mo", "pa", "cc", "ft",
          "foot", "in", "gm", "pg", "ng", "nl");

  /** What makes a doubtful word or a single letter a unit, when it ends the name. */
  private static final Map<String, Pattern> QUANTITIES =
      Map.of(
          "temperature", Pattern.compile("temp.*"),
          "length", Pattern.compile("height|ht|length|waist"),
          "mass", Pattern.compile(".*weight|wt"),
          "time", Pattern.compile("age|stay|los|duration|followup"));

  private Units() {}

  private static void add(String dimension, String size, String spellings) {
    add(dimension, new BigDecimal(size), "0", spellings);
  }

  private static void add(String dimension, BigDecimal size, String zero, String spellings) {
    List<String> all = List.of(spellings.split(" ", -1));
    Unit unit = new Unit(all.get(0), dimension, size, new BigDecimal(zero));
    all.forEach(spelling -> SIMPLE.put(spelling.toLowerCase(Locale.ROOT), unit));
  }

  /** Whether two spellings mean the same, as yrs and years do, or g/L and mg/mL. */
  public static boolean same(String one, String other) {
    return conversion(one, other).equals(Optional.of(Conversion.NONE));
  }

  /** How values in one unit become values in another, if that needs no more than their names. */
  public static Optional<Conversion> conversion(String from, String to) {
    if (gist(from).equals(gist(to))) {
      return Optional.of(Conversion.NONE);
    }
    return find(from)
        .flatMap(
            source ->
                find(to)
                    .filter(target -> target.dimension().equals(source.dimension()))
                    .map(target -> between(source, target)));
  }

  private static Conversion between(Unit source, Unit target) {
    BigDecimal scale = source.size().divide(target.size(), DECIMAL128);
    return new Conversion(
        scale.doubleValue(), scale.multiply(source.zero()).subtract(target.zero()).doubleValue());
  }

  /** Why there is no {@link #conversion}, as a clause. */
  public static String whyNot(String from, String to) {
    Optional<Unit> source = find(from);
    Optional<Unit> target = find(to);
    if (source.isEmpty() || target.isEmpty()) {
      return "the unit '" + (source.isEmpty() ? from : to) + "' is not known";
    }
    return List.of(source.get().dimension(), target.get().dimension())
            .containsAll(List.of("mass/volume", "amount/volume"))
        ? "from %s to %s the factor depends on the substance".formatted(from, to)
        : "%s and %s measure different things".formatted(from, to);
  }

  /**
   * The known unit that a column's name or label mentions, in its usual spelling: kPa for {@code
   * sbp_kpa}, and lb for "Weight (lb)". Empty where there is none, or more than one.
   */
  public static Optional<String> mentionedIn(String text) {
    List<String> bracketed =
        BRACKETS
            .matcher(text)
            .results()
            .map(match -> match.group(1).replaceFirst("^in ", ""))
            .toList();
    List<Unit> found =
        bracketed.stream()
            .filter(inside -> !inside.equals("s")) // As in "drug(s)".
            .flatMap(inside -> find(inside).stream())
            .toList();
    if (found.isEmpty()) {
      found = amongWords(BRACKETS.matcher(text).replaceAll(" "));
    }
    return found.stream().distinct().count() == 1
        ? Optional.of(found.get(0).name())
        : Optional.empty();
  }

  private static List<Unit> amongWords(String text) {
    List<String> words =
        Pattern.compile("[^\\p{L}\\d°/^]+")
            .splitAsStream(
                plain(text)
                    .replaceAll("(?<=\\p{Ll}{3})(?=\\p{Lu})", " ")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[ _]per[ _]", "/")
                    .replaceAll("(?<=^|[ _.])mm[ _]hg", "mmhg")
                    .replaceAll(
                        "(?<=g|mol|ml)[ _.](?=([dmu]?l|kg|g|mol|m2|min|h|hr|day)($|[ _.]))", "/"))
            .filter(word -> !word.isEmpty())
            .toList();
    List<Unit> found = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      boolean counted = i > 0 && words.get(i - 1).matches("\\d+");
      boolean last = i == words.size() - 1;
      Matcher together = RUN_TOGETHER.matcher(word);
      find(together.matches() ? together.group(1) + "/" + together.group(2) : word)
          .filter(unit -> !counted)
          .filter(
              unit ->
                  (word.length() > 1 && !DOUBTFUL.contains(word))
                      || (last && namesQuantity(words, unit)))
          .ifPresent(found::add);
    }
    return found;
  }

  private static boolean namesQuantity(List<String> words, Unit unit) {
    Pattern quantity = QUANTITIES.get(unit.dimension());
    return quantity != null && words.stream().anyMatch(quantity.asMatchPredicate());
  }

  /** With no superscripts, and with u for micro. */
  private static String plain(String text) {
    return Normalizer.normalize(
            text.replaceAll("(?<=10)(?=[⁰¹²³⁴-⁹])", "^").replace('º', '°'), Normalizer.Form.NFKC)
        .replace('μ', 'u');
  }

  private static String gist(String spelling) {
    String text = plain(spelling).strip();
    return MOLAR
        .getOrDefault(text, text)
        .toLowerCase(Locale.ROOT)
        .replaceAll("(^|\\s)per\\s", "/")
        .replaceAll("^deg(rees?)?\\s+|\\s+|\\.$", "");
  }

  private static Optional<Unit> find(String spelling) {
    String gist = gist(spelling);
    int slash = gist.indexOf('/');
    if (slash < 0) {
      return Optional.ofNullable(SIMPLE.get(gist));
    }
    Unit volume = SIMPLE.get(gist.substring(slash + 1));
    if (volume == null || !volume.dimension().equals("volume")) {
      return Optional.empty();
    }
    return quantity(gist.substring(0, slash))
        .map(
            unit ->
                new Unit(
                    unit.name() + "/" + volume.name(),
                    unit.dimension() + "/volume",
                    unit.size().divide(volume.size(), DECIMAL128),
                    BigDecimal.ZERO));
  }

  /** What a concentration is of: a mass, an amount, or a count of cells. */
  private static Optional<Unit> quantity(String gist) {
    Matcher cells = CELLS.matcher(gist);
    if (!cells.matches()) {
      return Optional.ofNullable(SIMPLE.get(gist))
          .filter(unit -> List.of("mass", "amount").contains(unit.dimension()));
    }
    int power =
        cells.group(1) != null ? Integer.parseInt(cells.group(1)) : cells.group(2) != null ? 3 : 0;
    return Optional.of(
        new Unit(
            power == 0 ? "cells" : "10^" + power,
            "count",
            BigDecimal.TEN.pow(power),
            BigDecimal.ZERO));
  }
}
