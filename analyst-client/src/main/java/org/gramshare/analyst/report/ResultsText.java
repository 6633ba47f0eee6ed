package org.gramshare.analyst.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.MetaAnalysis;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.fit.SiteFits;
import org.gramshare.analyst.fit.Summary;
import org.gramshare.shared.text.Csv;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.TextTable;

/** Results for a terminal, or as CSV. */
public final class ResultsText {
  private ResultsText() {}

  /** The tables, without the warnings. */
  public static String tables(Results results) {
    Fit fit = results.fit();
    StringBuilder text = new StringBuilder(Summary.of(fit));
    results
        .standing()
        .ifPresent(
            standing ->
                text.append("Plan: this model ").append(standing.predicate()).append(".\n"));
    if (!results.contrasts().isEmpty()) {
      text.append("\nContrasts:\n").append(Summary.table(fit, results.contrasts()));
      fit.ratioName()
          .ifPresent(unused -> text.append('\n').append(Summary.ratios(fit, results.contrasts())));
    }
    Exhibit.allOf(results).forEach(exhibit -> text.append(exhibit.text()));
    if (!results.predictions().isEmpty()) {
      TextTable table =
          new TextTable(
              "llrrr", "Prediction", "", "Mean", Summary.tail(fit, -1), Summary.tail(fit, 1));
      results
          .predictions()
          .forEach(
              (values, predictions) ->
                  predictions.forEach(
                      found ->
                          table.add(
                              values,
                              found.site(),
                              Numbers.significant(found.mean()),
                              Numbers.significant(found.low()),
                              Numbers.significant(found.high()))));
      text.append('\n').append(table);
    }
    results
        .siteFits()
        .ifPresent(
            fits ->
                text.append(
                        "\nEach site alone, and their meta-analysis (" + results.meta() + "):\n")
                    .append(bySite(results, fits)));
    return text.toString();
  }

  /** The covariance matrix, with the terms' names. */
  public static String covariance(Fit fit) {
    List<String> terms = fit.coefficients().stream().map(Coefficient::term).toList();
    TextTable table =
        new TextTable(
            "l" + "r".repeat(terms.size()),
            Stream.concat(Stream.of("Covariance"), terms.stream()).toArray(String[]::new));
    double[][] covariance = fit.covariance();
    for (int j = 0; j < terms.size(); j++) {
      table.add(
          Stream.concat(
                  Stream.of(terms.get(j)),
                  Arrays.stream(covariance[j]).mapToObj(Numbers::significant))
              .toArray(String[]::new));
    }
    return table.toString();
  }

  private static TextTable bySite(Results results, SiteFits fits) {
    TextTable table =
        new TextTable(
            "llrrrrl",
            "",
            "",
            "Estimate",
            "Std. Error",
            Summary.tail(results.fit(), -1),
            Summary.tail(results.fit(), 1),
            "");
    for (MetaAnalysis meta : results.metaAnalyses()) {
      String term = meta.fixed().term();
      fits.ofTerm(term).forEach((site, own) -> add(table, site, own, ""));
      add(
          table,
          "fixed effect",
          meta.fixed(),
          "Q = " + Numbers.fixed(meta.q(), 2) + ", p = " + Summary.probability(meta.qPValue()));
      add(
          table,
          "random effects",
          meta.random(),
          "I2 = "
              + Math.round(100 * meta.iSquared())
              + "%, tau2 = "
              + Numbers.significant(meta.tauSquared(), 3));
    }
    return table;
  }

  private static void add(TextTable table, String source, Coefficient row, String remark) {
    table.add(
        row.term(),
        source,
        Numbers.significant(row.estimate()),
        Numbers.significant(row.standardError()),
        Numbers.significant(row.low()),
        Numbers.significant(row.high()),
        remark);
  }

  /** The coefficients, then any contrasts, at full precision. */
  public static String csv(Results results) {
    List<List<String>> records = new ArrayList<>();
    Map<String, List<String>> informing = Summary.informing(results.fit());
    List<String> header =
        new ArrayList<>(
            List.of(
                "term",
                "estimate",
                "std_error",
                "statistic",
                "p_value",
                "conf_low",
                "conf_high",
                "synthesis_share"));
    if (!informing.isEmpty()) {
      header.add("sites");
    }
    boolean noisy = Summary.isNoisy(results.fit());
    if (noisy) {
      header.add("noise_share");
    }
    boolean imputed = results.fit().imputations() > 1;
    if (imputed) {
      header.add("fmi");
    }
    records.add(header);
    Stream.concat(results.fit().coefficients().stream(), results.contrasts().stream())
        .forEach(
            row -> {
              List<String> cells = new ArrayList<>(cells(row));
              if (!informing.isEmpty()) {
                cells.add(String.join(" ", informing.getOrDefault(row.term(), List.of())));
              }
              if (noisy) {
                cells.add(Double.toString(row.noiseShare()));
              }
              if (imputed) {
                cells.add(Double.toString(row.missingInformation()));
              }
              records.add(cells);
            });
    return Csv.text(records);
  }

  private static List<String> cells(Coefficient row) {
    DoubleStream numbers =
        DoubleStream.of(
            row.estimate(),
            row.standardError(),
            row.statistic(),
            row.pValue(),
            row.low(),
            row.high(),
            row.synthesisShare());
    return Stream.concat(Stream.of(row.term()), numbers.mapToObj(Double::toString)).toList();
  }
}
