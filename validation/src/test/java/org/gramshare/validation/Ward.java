package org.gramshare.validation;

import java.nio.file.Path;
import java.util.List;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.service.NodeServer;
import org.gramshare.validation.demo.Cohort;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;

/** A hospital that has published a simulated table as "icu", and granted it to alice. */
public record Ward(Path folder, Hospital hospital, Researcher alice) {
  public static Ward create(Path folder, int rows) {
    Ward ward =
        new Ward(folder, Hospital.create(folder, "site-a"), Researcher.create(folder, "alice"));
    ward.publish("icu", 1, rows);
    ward.hospital.grant(ward.alice, "icu");
    return ward;
  }

  /** Publishes another cohort. */
  public void publish(String dataset, int seed, int rows) {
    hospital
        .run("publish", Cohort.write(folder.resolve("table.csv"), seed, rows), "--dataset", dataset)
        .ok();
  }

  /** Serves in this JVM, and gives alice the address. */
  public Serving serve() {
    Serving serving = serveUnannounced();
    alice.trust(hospital, serving.server().port());
    return serving;
  }

  /** Serves in this JVM, and tells nobody. */
  public Serving serveUnannounced() {
    Custodian custodian = Custodian.open(hospital.home());
    return new Serving(custodian, NodeServer.start(custodian, "127.0.0.1", 0));
  }

  public Path file() {
    return folder.resolve("icu.gsr");
  }

  /** Alice fetches "icu". */
  public Run fetch() {
    return alice.fetch(hospital, "icu", file());
  }

  /** The log's entries as CSV, without the header. */
  public List<String> log(Object... filters) {
    return hospital
        .run("audit", "list", "--format", "csv", List.of(filters))
        .ok()
        .out()
        .lines()
        .skip(1)
        .toList();
  }

  /** A running node. */
  public record Serving(Custodian custodian, NodeServer server) implements AutoCloseable {
    @Override
    public void close() {
      server.close();
      custodian.close();
    }
  }
}
