package org.gramshare.custodian;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.node.Submission;
import org.gramshare.custodian.policy.ApprovedRelease;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Violation;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.custodian.table.Inspection;
import org.gramshare.custodian.table.SpacedRows;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.text.Setting;

/** Simulated tables as lines of CSV, and ways to read and review them. */
public final class Tables {
  private Tables() {}

  /** A header, then rows of age, sex, ward, marker and died. */
  public static List<String> patients(int count, long seed) {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>(List.of("age,sex,ward,marker,died"));
    for (int i = 0; i < count; i++) {
      double age = 30 + 55 * random.nextDouble();
      double marker = Math.exp(0.4 * random.nextGaussian());
      lines.add(
          String.format(
              Locale.ROOT,
              "%.1f,%s,%s,%.3f,%d",
              age,
              random.nextBoolean() ? "F" : "M",
              List.of("east", "north", "west").get(random.nextInt(3)),
              marker,
              random.nextDouble() < Link.LOGIT.mean(-4 + 0.04 * age + marker) ? 1 : 0));
    }
    return lines;
  }

  /** The table with one more column, whose cell is given for each row from 0. */
  public static List<String> with(List<String> lines, String name, IntFunction<Object> cell) {
    return IntStream.range(0, lines.size())
        .mapToObj(i -> lines.get(i) + "," + (i == 0 ? name : cell.apply(i - 1)))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  public static DatasetSpec spec(String yaml) {
    return DatasetSpec.of(Setting.parse("spec.yaml", new StringReader("version: 1\n" + yaml)));
  }

  /** Reads a small table, which then lives in memory. */
  public static Dataset read(byte[] content, String extension, String yaml) {
    try {
      Path file = Files.write(Files.createTempFile("table", extension), content);
      try {
        return Dataset.read(file.toString(), spec(yaml), rows -> {});
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Dataset read(List<String> lines, String yaml) {
    return read(String.join("\n", lines).getBytes(UTF_8), ".csv", yaml);
  }

  public static Rows rows(Table table) {
    return SpacedRows.from(table, Integer.MAX_VALUE);
  }

  /** What publishing would make under a policy, with a fixed seed. */
  public static Draft draft(
      List<String> lines,
      String yaml,
      Policy policy,
      SampleOrigin origin,
      EarlierRelease... earlier) {
    Dataset dataset = read(lines, yaml);
    return Draft.of(
        new Draft.Request("icu", dataset, spec(yaml), dataset.changes(), origin),
        policy,
        List.of(earlier),
        new SplittableRandom(1));
  }

  /** A simulated input of testdata/faults, such as "codes-with-zeros/table.csv". */
  public static List<String> fault(String file) {
    try {
      return Files.readAllLines(
          Path.of(System.getProperty("gramshare.root"), "testdata/faults", file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T> T inFile(List<String> lines, Function<String, T> use) {
    try {
      Path file = Files.write(Files.createTempFile("table", ".csv"), lines);
      try {
        return use.apply(file.toString());
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The spec that 'inspect' proposes, without its version. */
  public static String proposal(List<String> lines) {
    return inFile(lines, file -> Inspection.propose(file, new DatasetSpec(), rows -> {}))
        .replace("version: 1\n", "");
  }

  /** What 'publish --fix' would make under the default policy. */
  public static Preparation fixed(List<String> lines, String yaml) {
    return inFile(
        lines,
        file ->
            Preparation.of(
                new Submission(
                    "icu",
                    file,
                    spec(yaml),
                    unused -> new SampleOrigin.BuiltIn(),
                    rows -> {},
                    Optional.of(remedy -> {}),
                    List.of()),
                Policy.defaults(),
                List.of(),
                new SplittableRandom(1)));
  }

  /** The names of the released columns. */
  public static List<String> names(Table table) {
    return table.schema().columns().stream().map(Column::name).toList();
  }

  /** The same, with the default policy and the built-in generator. */
  public static Draft draft(List<String> lines, String yaml, EarlierRelease... earlier) {
    return draft(lines, yaml, Policy.defaults(), new SampleOrigin.BuiltIn(), earlier);
  }

  /** The rules that object. */
  public static List<String> broken(Draft draft) {
    return draft.review().findings().violations().stream().map(Violation::rule).toList();
  }

  /** The release of a draft that the policy must allow. */
  public static ApprovedRelease release(Draft draft) {
    assertThat(draft.review().findings().violations()).isEmpty();
    return draft.review().approve(draft.disclosure()).orElseThrow();
  }

  public static void assertSameMoments(Table actual, Table expected) {
    assertThat(actual.schema()).isEqualTo(expected.schema());
    assertThat(actual.moments().n()).isEqualTo(expected.moments().n());
    for (int j = 0; j < expected.schema().width(); j++) {
      assertThat(actual.moments().mean(j))
          .isCloseTo(expected.moments().mean(j), withinPercentage(1e-10));
      for (int k = 0; k <= j; k++) {
        assertThat(actual.moments().crossProduct(j, k))
            .isCloseTo(expected.moments().crossProduct(j, k), withinPercentage(1e-10));
      }
    }
  }
}
