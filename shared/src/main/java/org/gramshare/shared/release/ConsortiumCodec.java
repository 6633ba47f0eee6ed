package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.ConsortiumMessage;

/** A consortium's sum to and from its message. Reading it checks every member's signature. */
final class ConsortiumCodec {
  private ConsortiumCodec() {}

  static ConsortiumMessage encode(ReleasedMoments.Consortium sum) {
    Strata strata = sum.strata();
    ConsortiumMessage.Builder message =
        ConsortiumMessage.newBuilder()
            .setPooled(MomentsCodec.encode(sum.gram()))
            .setCall(sum.call().signed())
            .addAllStatements(sum.statements().stream().map(Statement::signed).toList())
            .addAllRoundingVariances(strata.roundingVariances())
            .setDonorRows(strata.donorRows());
    strata
        .all()
        .forEach(
            stratum ->
                message
                    .addStrataBuilder()
                    .addAllMembers(stratum.members())
                    .setRows(stratum.rows())
                    .addAllTotals(stratum.totals())
                    .setSampleRows(stratum.sampleRows()));
    strata
        .between()
        .ifPresent(
            between ->
                message
                    .setBetweenSites(MomentsCodec.encode(between.scatter()))
                    .setSitesWithMeans(between.sites()));
    return message.build();
  }

  /** The lead may have changed its key since the call, so its own keys are those of the release. */
  static ReleasedMoments.Consortium decode(
      ConsortiumMessage message, List<VerifyingKey> leadsKeys) {
    Call call = Call.open(message.getCall(), leadsKeys);
    List<NodeCard> roster = call.roster();
    if (message.getStatementsCount() != roster.size()) {
      throw INVALID_DATA.error("It does not have one statement from each member.");
    }
    List<Statement> statements =
        IntStream.range(0, roster.size())
            .mapToObj(
                k ->
                    Statement.open(
                        message.getStatements(k),
                        call,
                        roster.get(k),
                        k == 0 ? leadsKeys : List.of(roster.get(k).chain().current())))
            .toList();
    Strata strata =
        new Strata(
            message.getStrataList().stream()
                .map(
                    stratum ->
                        new Stratum(
                            stratum.getMembersList(),
                            stratum.getRows(),
                            stratum.getTotalsList(),
                            stratum.getSampleRows()))
                .toList(),
            message.getRoundingVariancesList(),
            message.hasBetweenSites()
                ? Optional.of(
                    new Strata.Between(
                        message.getSitesWithMeans(),
                        MomentsCodec.decode(message.getBetweenSites())))
                : Optional.empty(),
            message.getDonorRows());
    return new ReleasedMoments.Consortium(
        MomentsCodec.decode(message.getPooled()), strata, call, statements);
  }
}
