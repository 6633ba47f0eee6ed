package org.gramshare.custodian.policy;

import java.util.List;
import java.util.Set;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.Manifest;

/**
 * A table that the steward wants to release.
 *
 * @param training the real rows that the generator learns from
 * @param changes what the spec did, each sentence about a column starting with its name
 * @param outcomes the declared outcomes, which no remedy leaves out
 * @param sampleRows the size of its sample
 * @param earlier every release that the node has made, withdrawn ones too
 */
public record Proposal(
    String dataset,
    Table table,
    Rows training,
    List<String> changes,
    Set<String> outcomes,
    int sampleRows,
    List<Manifest> earlier) {
  long n() {
    return table.moments().n();
  }

  Schema schema() {
    return table.schema();
  }
}
