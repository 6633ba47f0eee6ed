package org.gramshare.custodian.node;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Dataset;

/**
 * A table that the steward submits for release.
 *
 * @param location a file, or whatever else a source reads
 * @param spec how to read it; fixing adds remedies to it
 * @param origin where the sample comes from, once the table is read
 * @param progress hears the number of rows read so far
 * @param fixing if present, remedies are applied until the policy passes, and it hears each one
 * @param firstFixes the remedies that fixing starts from
 */
public record Submission(
    String dataset,
    String location,
    DatasetSpec spec,
    Function<Dataset, SampleOrigin> origin,
    LongConsumer progress,
    Optional<Consumer<Remedy>> fixing,
    List<Remedy> firstFixes) {}
