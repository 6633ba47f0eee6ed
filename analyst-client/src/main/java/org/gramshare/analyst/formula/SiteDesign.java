package org.gramshare.analyst.formula;

import java.util.List;
import java.util.Map;
import org.gramshare.shared.solver.Combination;

/**
 * A model in terms of one site's slots.
 *
 * @param columns the model's columns: the map L
 * @param merged the columns of the levels that this site made by merging, by their names
 * @param basisSlots the slots of every released column that the model reads, in the release's order
 * @param cells the indicator of each level, and combination of levels, in the model's terms
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read by one class.
public record SiteDesign(
    List<Combination> columns,
    Map<String, Combination> merged,
    Combination offset,
    Combination outcome,
    int[] basisSlots,
    Map<String, Combination> cells) {}
