package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.file.FileErrors;

/** Reads REDCap's data dictionary, as its web page or its API writes it. */
final class RedcapDictionary implements TableSource.Cells {
  private static final Pattern TAG = Pattern.compile("</?[a-zA-Z][a-zA-Z0-9]*(\\s[^<>]*)?/?>");
  private static final Set<String> UNMARKED = Set.of("", "n", "no", "0", "false");

  private final Path file;
  private final Consumer<String> remarks;
  private final Map<String, RedcapField> fields = new LinkedHashMap<>();
  private final Map<Heading, Integer> places = new EnumMap<>(Heading.class);
  private String[] row = {};

  private enum Heading {
    NAME("Variable / Field Name", "field_name"),
    FORM("Form Name", "form_name"),
    TYPE("Field Type", "field_type"),
    LABEL("Field Label", "field_label"),
    CHOICES("Choices, Calculations, OR Slider Labels", "select_choices_or_calculations"),
    VALIDATION(
        "Text Validation Type OR Show Slider Number", "text_validation_type_or_show_slider_number"),
    IDENTIFIER("Identifier?", "identifier"),
    /** Old dictionaries lack it. */
    ANNOTATION("Field Annotation", "field_annotation");

    final String onPage;
    final String inApi;

    Heading(String onPage, String inApi) {
      this.onPage = onPage;
      this.inApi = inApi;
    }

    boolean is(String name) {
      return gist(name).equals(gist(onPage)) || gist(name).equals(gist(inApi));
    }
  }

  private RedcapDictionary(Path file, Consumer<String> remarks) {
    this.remarks = remarks;
    this.file = file;
  }

  /** The fields that hold data, in order. The first is the record's id. */
  static List<RedcapField> read(Path file, Consumer<String> remarks) {
    RedcapDictionary dictionary = new RedcapDictionary(file, remarks);
    try {
      Sources.readFile(file, Map.of("multiline-cells", "true"), dictionary);
    } catch (IOException e) {
      throw FileErrors.cannot("read", file.toString(), e);
    }
    if (dictionary.fields.isEmpty()) {
      throw dictionary.mistake("it lists no fields");
    }
    return List.copyOf(dictionary.fields.values());
  }

  /** Text without its markup, on one line. */
  static String plain(String html) {
    return TAG.matcher(html)
        .replaceAll(" ")
        .replace("&nbsp;", " ")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
        .replaceAll("[\\s\\h]+", " ")
        .strip();
  }

  /** What is left of a heading without its case, spacing and punctuation. */
  static String gist(String heading) {
    return plain(heading).toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}<>=+≤≥]", "");
  }

  private GramshareException mistake(String problem) {
    return MALFORMED_TABLE
        .error(
            "%s is not a REDCap data dictionary: %s. Download it from the project's Dictionary page."
                .formatted(file, problem))
        .with("file", file);
  }

  @Override
  public void header(List<String> names) {
    for (Heading heading : Heading.values()) {
      IntStream.range(0, names.size())
          .filter(j -> heading.is(names.get(j)))
          .findFirst()
          .ifPresent(j -> places.put(heading, j));
      if (!places.containsKey(heading) && heading != Heading.ANNOTATION) {
        throw mistake("it has no column '%s' or '%s'".formatted(heading.onPage, heading.inApi));
      }
    }
    row = new String[names.size()];
    Arrays.fill(row, "");
  }

  @Override
  public boolean keepsText(int column) {
    return true;
  }

  @Override
  public void text(int column, String value) {
    row[column] = value;
  }

  @Override
  public void number(int column, double value) {
    row[column] = Double.isFinite(value) ? Levels.plain(value) : "";
  }

  private String cell(Heading heading) {
    Integer place = places.get(heading);
    return place == null ? "" : row[place];
  }

  @Override
  public void endRow(long number) {
    String type = cell(Heading.TYPE).toLowerCase(Locale.ROOT);
    if (cell(Heading.NAME).isEmpty() || cell(Heading.FORM).isEmpty()) {
      throw mistake("row %d lacks a field's name or form".formatted(number));
    }
    RedcapField field =
        new RedcapField(
            cell(Heading.NAME),
            cell(Heading.FORM),
            cell(Heading.ANNOTATION).matches("(?s).*@CALC(TEXT|DATE).*") ? "calc" : type,
            plain(cell(Heading.LABEL)),
            choices(type, number),
            cell(Heading.VALIDATION),
            !UNMARKED.contains(cell(Heading.IDENTIFIER).toLowerCase(Locale.ROOT)),
            !cell(Heading.ANNOTATION).contains("@NOMISSING"));
    if (!type.equals("descriptive") && fields.put(field.name(), field) != null) {
      throw mistake("it lists '%s' twice".formatted(field.name()));
    }
    Arrays.fill(row, "");
  }

  private Map<String, String> choices(String type, long number) {
    String written =
        switch (type) {
          case "yesno" -> "1, Yes | 0, No";
          case "truefalse" -> "1, True | 0, False";
          case "radio", "dropdown", "checkbox" -> cell(Heading.CHOICES);
          default -> "";
        };
    Map<String, String> choices = new LinkedHashMap<>();
    for (String choice : written.split("\\||\\\\n|\\R", -1)) {
      if (!choice.isBlank()) {
        String[] parts = choice.split(",", 2);
        String code = Grid.trim(parts[0]);
        if (parts.length < 2 || choices.containsKey(code)) {
          throw mistake(
              "the choices in row %d do not read like '1, Yes | 2, No'".formatted(number));
        }
        choices.put(code, plain(parts[1]).isEmpty() ? code : plain(parts[1]));
      }
    }
    return choices;
  }

  @Override
  public void remark(String sentence) {
    remarks.accept("About the dictionary: " + sentence);
  }
}
