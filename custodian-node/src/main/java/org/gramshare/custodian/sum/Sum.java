package org.gramshare.custodian.sum;

import java.util.Optional;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Strata;

/**
 * All the members' rows together, under the plan's whole schema, before any remedy.
 *
 * @param sample the strata's samples, one after another. Empty if no member gave one
 */
public record Sum(IntegerGram gram, Strata strata, Optional<Rows> sample) {}
