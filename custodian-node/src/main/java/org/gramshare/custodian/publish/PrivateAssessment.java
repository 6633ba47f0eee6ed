package org.gramshare.custodian.publish;

import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.policy.Budget;
import org.gramshare.custodian.policy.Spending;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.SignedPlan;

/**
 * What the steward learns of a private release before any budget is spent. It may quote real
 * values, so it is for the steward alone.
 *
 * @param budget as it would be afterwards
 * @param forecasts one for each declared outcome, in a dry run
 */
public record PrivateAssessment(
    Schema schema,
    int sampleRows,
    Spending spending,
    Budget budget,
    Optional<SignedPlan> plan,
    List<Forecast> forecasts,
    List<String> notes,
    List<Warning> warnings) {}
