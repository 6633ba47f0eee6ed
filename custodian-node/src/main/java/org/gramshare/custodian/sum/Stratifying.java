package org.gramshare.custodian.sum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.data.Stratum;

/** Forms a sum's strata. The sites that are none by themselves share one. */
final class Stratifying {
  private final Layout layout;
  private final Moments pooled;
  private final List<Member> own;
  private final List<String> shared;
  private Addend total;

  private Stratifying(Addend total, List<Member> members) {
    this.layout = total.gram().layout();
    this.pooled = total.gram().moments();
    this.own =
        members.stream()
            .filter(member -> member.stratum().isPresent())
            .collect(Collectors.toCollection(ArrayList::new));
    this.shared =
        members.stream()
            .filter(member -> member.stratum().isEmpty())
            .map(Member::name)
            .collect(Collectors.toCollection(ArrayList::new));
    this.total = total;
  }

  static Sum of(
      Addend total,
      List<Member> members,
      long fewestShared,
      long sampleRows,
      SplittableRandom random) {
    Stratifying strata = new Stratifying(total, members);
    List<Member> donors = List.copyOf(strata.own);
    while (!strata.shared.isEmpty()
        && !strata.own.isEmpty()
        && !strata.sharedCanStand(fewestShared)) {
      strata.shareTheSmallest();
    }
    return strata.sampled(donors, sampleRows, random);
  }

  /** Its totals are the sum's less the others', so they must not be those of a few people. */
  private boolean sharedCanStand(long fewest) {
    return sharedRows() >= fewest
        && layout
            .scarceOutcome(
                sharedRows(),
                slot ->
                    pooled.mean(slot) * (double) pooled.n()
                        - own.stream()
                            .mapToDouble(member -> stratumOf(member).totals().get(slot))
                            .sum())
            .isEmpty();
  }

  private void shareTheSmallest() {
    Member smallest =
        Collections.min(own, Comparator.comparingLong(member -> stratumOf(member).rows()));
    own.remove(smallest);
    shared.add(smallest.name());
    total = total.withMeans(stratumOf(smallest).rows(), stratumOf(smallest).totals());
  }

  private long sharedRows() {
    return pooled.n() - own.stream().mapToLong(member -> stratumOf(member).rows()).sum();
  }

  private static Member.OwnStratum stratumOf(Member member) {
    return member.stratum().orElseThrow();
  }

  private Sum sampled(List<Member> donors, long sampleRows, SplittableRandom random) {
    int cap =
        Member.cap(
            Stream.concat(
                    own.stream().map(member -> (long) member.sampleRows()), Stream.of(sharedRows()))
                .toList(),
            sampleRows);
    List<Stratum> strata = new ArrayList<>();
    List<Rows> samples = new ArrayList<>();
    for (Member member : own) {
      Member.OwnStratum stratum = stratumOf(member.withSampleOf(cap));
      strata.add(
          new Stratum(
              List.of(member.name()), stratum.rows(), stratum.totals(), stratum.sample().count()));
      samples.add(stratum.sample());
    }
    List<Rows> given =
        donors.stream().map(member -> stratumOf(member.withSampleOf(cap)).sample()).toList();
    if (!shared.isEmpty()) {
      int size = (int) Math.min(cap, sharedRows());
      strata.add(new Stratum(shared, sharedRows(), List.of(), size));
      if (!given.isEmpty()) {
        samples.add(borrowed(Rows.concatenate(given), size, random));
      }
    }
    List<Double> rounding =
        IntStream.range(0, pooled.width())
            .mapToObj(slot -> Math.pow(layout.step(slot), 2) / 12)
            .toList();
    return new Sum(
        total.gram(),
        new Strata(strata, rounding, between(), given.stream().mapToInt(Rows::count).sum()),
        given.isEmpty() ? Optional.empty() : Optional.of(Rows.concatenate(samples)));
  }

  private static Rows borrowed(Rows donors, int size, SplittableRandom random) {
    return donors.select(random.ints(size, 0, donors.count()).toArray());
  }

  private Optional<Strata.Between> between() {
    int sites = total.sitesWithMeans().intValueExact();
    return sites < 2
        ? Optional.empty()
        : Optional.of(new Strata.Between(sites, total.ofMeans().moments()));
  }
}
