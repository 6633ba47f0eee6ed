package org.gramshare.validation.clinical;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.validation.harness.Programs;

/** A fit in R, and how far one of ours is from it. */
public record Peer(Map<String, List<Double>> terms) {
  /** Whether Rscript and a package are here. */
  public static boolean has(String rPackage) {
    return Programs.run(
                "Rscript", "-e", "stopifnot(nzchar(system.file(package = '" + rPackage + "')))")
            .status()
        == 0;
  }

  /**
   * Runs a script of validation/peers, whose lines have a fit's number, a term, its estimate and
   * its standard error.
   */
  static List<Peer> run(String script, Object... arguments) {
    Map<Integer, Peer> fits = new TreeMap<>();
    Programs.run(
            "Rscript", Programs.inCheckout("validation/peers/" + script), Programs.words(arguments))
        .ok()
        .out()
        .lines()
        .map(line -> List.of(line.split("\t", -1)))
        .forEach(
            cells ->
                fits.computeIfAbsent(
                        Integer.valueOf(cells.get(0)), unused -> new Peer(new LinkedHashMap<>()))
                    .terms
                    .put(cells.get(1), cells.stream().skip(2).map(Double::valueOf).toList()));
    return List.copyOf(fits.values());
  }

  /** The largest over the coefficients, in R's standard errors. */
  public double distance(Fit fit) {
    return terms.entrySet().stream()
        .mapToDouble(
            term ->
                Math.abs(fit.coefficient(term.getKey()).estimate() - term.getValue().get(0))
                    / term.getValue().get(1))
        .max()
        .orElseThrow();
  }

  /** Each standard error over R's. */
  public DoubleStream errorRatios(Fit fit) {
    return terms.entrySet().stream()
        .mapToDouble(
            term -> fit.coefficient(term.getKey()).standardError() / term.getValue().get(1));
  }
}
