package org.gramshare.analyst.report;

import com.google.gson.JsonObject;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.LikelihoodRatios;
import org.gramshare.analyst.fit.Summary;
import org.gramshare.shared.text.Numbers;

/** Likelihood-ratio tests, for people and as JSON. */
final class RatioTests {
  private RatioTests() {}

  static Exhibit exhibit(LikelihoodRatios ratios) {
    boolean aic = ratios.tests().stream().anyMatch(test -> test.aic().isPresent());
    return new Exhibit(
        "Likelihood-ratio tests" + (ratios.approximate() ? " (approximate)" : ""),
        Stream.of("Without", "Df", "LRT", "p", "AIC").limit(aic ? 5 : 4).toList(),
        ratios.tests().stream()
            .map(
                test ->
                    Stream.concat(
                            Stream.of(
                                test.term(),
                                String.valueOf(test.degreesOfFreedom()),
                                Numbers.fixed(test.chiSquare(), 2),
                                Summary.probability(test.pValue())),
                            test.aic().stream().mapToObj(own -> Numbers.fixed(own, 1)))
                        .toList())
            .toList());
  }

  static JsonObject json(LikelihoodRatios ratios) {
    JsonObject json = new JsonObject();
    json.addProperty("approximate", ratios.approximate());
    json.add(
        "tests",
        ResultsJson.array(
            ratios.tests(),
            test -> {
              JsonObject own = new JsonObject();
              own.addProperty("term", test.term());
              own.addProperty("chi_square", test.chiSquare());
              own.addProperty("df", test.degreesOfFreedom());
              own.addProperty("p_value", test.pValue());
              test.aic().ifPresent(aic -> own.addProperty("aic", aic));
              return own;
            }));
    return json;
  }
}
