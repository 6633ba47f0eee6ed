package org.gramshare.plugins.spark;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.gramshare.custodian.engine.Pieces;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;

/** The node's passes, as Spark's jobs. A task has one piece, and gives one packed outcome. */
final class SparkPieces implements Pieces {
  private final Cluster cluster;
  private final PieceSource source;
  private @Nullable JavaRDD<KeptPiece.Part> kept;
  private long[] checksums = {};

  SparkPieces(Cluster cluster, PieceSource source) {
    this.cluster = cluster;
    this.source = source;
  }

  @Override
  public int count() {
    return source.count();
  }

  @Override
  public <T> T preview(int piece, Reader<T> reader) {
    Packed<Reader<T>> work = Packed.of(reader);
    return cluster.attempt(
        () ->
            source
                .upTo(piece)
                .map(one -> Outcome.of(() -> work.open().read(one, block -> {})))
                .collectPartitions(new int[] {piece})[0]
                .get(0)
                .get());
  }

  @Override
  public <T> void keep(BitSet needed, Reader<T> reader, Consumer<T> inOrder) {
    Packed<Reader<T>> work = Packed.of(reader);
    JavaRDD<KeptPiece.Part> parts =
        cluster
            .attempt(() -> source.all(needed))
            .flatMap(piece -> KeptPiece.read(piece, work.open()));
    // After a shuffle, rows may come in another order each time, so a second copy is kept.
    kept =
        parts.persist(
            isShuffled(parts.rdd())
                ? StorageLevel.MEMORY_AND_DISK_2()
                : StorageLevel.MEMORY_AND_DISK());
    LongStream.Builder sums = LongStream.builder();
    cluster.collect(
        parts.mapPartitions(piece -> List.of(KeptPiece.<T>seal(piece)).iterator()),
        seal -> {
          sums.add(seal.checksum());
          inOrder.accept(seal.outcome().get());
        });
    checksums = sums.build().toArray();
  }

  private static boolean isShuffled(RDD<?> rows) {
    return CollectionConverters.asJava(rows.dependencies()).stream()
        .anyMatch(on -> on instanceof ShuffleDependency || isShuffled(on.rdd()));
  }

  @Override
  public <T> void run(Pass<T> pass, Consumer<T> inOrder) {
    Packed<Pass<T>> work = Packed.of(pass);
    long[] sums = checksums;
    cluster.collect(
        requireNonNull(kept)
            .mapPartitionsWithIndex(
                (piece, parts) ->
                    List.of(
                            Outcome.of(
                                () ->
                                    work.open().over(piece, KeptPiece.blocks(parts, sums[piece]))))
                        .iterator(),
                false),
        outcome -> inOrder.accept(outcome.get()));
  }

  @Override
  public <M, T> void run(Exchange<M, T> exchange, Consumer<T> each) {
    Packed<Exchange<M, T>> work = Packed.of(exchange);
    long[] sums = checksums;
    JavaRDD<Tuple2<Integer, Packed<M>>> parts =
        requireNonNull(kept)
            .mapPartitionsWithIndex(
                (piece, blocks) ->
                    Iterators.concat(
                        Iterators.transform(
                            work.open().split(piece, KeptPiece.blocks(blocks, sums[piece])),
                            SparkPieces::numbered)),
                false);
    cluster.collect(
        JavaPairRDD.fromJavaRDD(parts)
            .partitionBy(new HashPartitioner(exchange.groups()))
            .values()
            .mapPartitions(
                group -> {
                  List<M> all = new ArrayList<>();
                  group.forEachRemaining(part -> all.add(part.open()));
                  return List.of(Outcome.of(() -> work.open().gather(all))).iterator();
                }),
        outcome -> each.accept(outcome.get()));
  }

  private static <M> Iterator<Tuple2<Integer, Packed<M>>> numbered(List<M> parts) {
    return IntStream.range(0, parts.size())
        .mapToObj(group -> new Tuple2<>(group, Packed.of(parts.get(group))))
        .iterator();
  }

  @Override
  public void close() {
    if (kept != null && cluster.isRunning()) {
      kept.unpersist(false);
    }
  }
}
