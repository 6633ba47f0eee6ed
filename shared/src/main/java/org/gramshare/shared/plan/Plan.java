package org.gramshare.shared.plan;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.Names;

/**
 * What an analyst asks of every site, and the models that it is for. To a node it is untrusted
 * input: it has no way to name a source's column, to insist on one, or to touch the policy.
 *
 * @param signedAt by the analyst's own clock, so it proves nothing
 */
public record Plan(
    String study,
    AnalystCard analyst,
    Instant signedAt,
    PlannedData data,
    List<PlannedModel> models) {
  /**
   * Checks the names.
   *
   * @throws GramshareException if the study cannot have its name, or there is no model, or two have
   *     one name
   */
  public Plan {
    Names.check("a study", study);
    models = List.copyOf(models);
    if (models.isEmpty()
        || models.stream().map(PlannedModel::name).distinct().count() < models.size()) {
      throw INVALID_DATA.error("A plan needs at least one model, each with a name of its own.");
    }
  }

  /**
   * Its model that is the same analysis as another, if it has one. One with the same sites comes
   * first.
   */
  public Optional<PlannedModel> find(PlannedModel model) {
    return models.stream()
        .filter(model::isSameAs)
        .min(Comparator.comparing(own -> !own.sites().equals(model.sites())));
  }

  /**
   * The columns and terms without which a site could join no model, or that are marked essential.
   */
  public Set<String> essential() {
    Set<String> names = new LinkedHashSet<>(models.get(0).needs());
    models.forEach(model -> names.retainAll(model.needs()));

    data.columns().stream()
        .filter(PlannedColumn::essential)
        .forEach(column -> names.add(column.name()));
    data.by().ifPresent(names::add);
    data.condition().ifPresent(condition -> names.addAll(condition.columns()));
    return names;
  }

  /** Which models a site can join, and what the others lack, as words that follow its name. */
  public String joining(Predicate<String> lacks) {
    List<String> joined = joined(lacks).stream().map(PlannedModel::name).toList();
    StringBuilder text =
        new StringBuilder(
            joined.isEmpty()
                ? "can join none of the plan's models"
                : "can join the model"
                    + (joined.size() == 1 ? " " : "s ")
                    + String.join(", ", joined));
    models.stream()
        .filter(model -> !joined.contains(model.name()))
        .forEach(
            model ->
                text.append("; ")
                    .append(model.name())
                    .append(" needs ")
                    .append(String.join(", ", model.needs().stream().filter(lacks).toList())));
    return text.toString();
  }

  /** The models that a site can join, if it lacks these columns and terms. */
  public List<PlannedModel> joined(Predicate<String> lacks) {
    return models.stream().filter(model -> model.needs().stream().noneMatch(lacks)).toList();
  }

  /** Whether another is of the same study or dataset, and so most likely of the same people. */
  public boolean sharesAName(Plan other) {
    return study.equals(other.study) || data.dataset().equals(other.data.dataset());
  }
}
