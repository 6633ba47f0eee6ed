package org.gramshare.analyst.fit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramshare.shared.Warning;

/** Each site's own fit of a model, and their meta-analysis. Immutable. */
public final class SiteFits {
  private final List<String> terms;
  private final Map<String, List<Coefficient>> bySite;
  private final List<Warning> warnings;
  private final Glm model;

  SiteFits(
      List<String> terms,
      Map<String, List<Coefficient>> bySite,
      List<Warning> warnings,
      Glm model) {
    this.terms = terms;
    this.bySite = Collections.unmodifiableMap(bySite);
    this.warnings = List.copyOf(warnings);
    this.model = model;
  }

  /** The coefficients that each site can estimate alone. */
  public Map<String, List<Coefficient>> bySite() {
    return bySite;
  }

  /** One term, at each site that can estimate it. */
  public Map<String, Coefficient> ofTerm(String term) {
    Map<String, Coefficient> found = new LinkedHashMap<>();
    bySite.forEach(
        (site, coefficients) ->
            coefficients.stream()
                .filter(own -> own.term().equals(term))
                .forEach(own -> found.put(site, own)));
    return found;
  }

  /** The meta-analysis of each term that some site can estimate. */
  public List<MetaAnalysis> metaAnalyses(MetaAnalysis.Method method) {
    return terms.stream()
        .filter(term -> !ofTerm(term).isEmpty())
        .map(
            term ->
                MetaAnalysis.of(
                    List.copyOf(ofTerm(term).values()), method, model.level(), model.conventions()))
        .toList();
  }

  /** Names every site and term that a meta-analysis is without. */
  public List<String> warnings() {
    return warnings.stream().map(Warning::message).toList();
  }

  /** The same warnings, each with its reason and fields. */
  public List<Warning> warningDetails() {
    return warnings;
  }
}
