package org.gramshare.example.plugins;

import java.util.List;
import java.util.regex.Pattern;
import org.gramshare.custodian.spi.PolicyRule;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/** A hospital's own rule: some subjects never leave, whatever the counts. */
public final class RestrictedColumns implements PolicyRule {
  private static final Pattern RESTRICTED =
      Pattern.compile("(?i)(.*_)?(hiv|psych[a-z]*|substance)(_.*)?");

  @Override
  public String name() {
    return "restricted-columns";
  }

  @Override
  public List<String> violations(String dataset, Moments moments, Rows sample) {
    return sample.schema().columns().stream()
        .map(Column::name)
        .filter(RESTRICTED.asMatchPredicate())
        .map(name -> "'" + name + "' is a restricted subject. Leave it out.")
        .toList();
  }
}
