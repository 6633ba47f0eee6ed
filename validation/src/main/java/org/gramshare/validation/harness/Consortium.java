package org.gramshare.validation.harness;

import java.nio.file.Path;
import java.util.List;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.release.SignedPlan;

/**
 * A call, and the commands that its stewards would type. Each site's table is NAME.csv in the
 * folder.
 *
 * @param sites the lead first
 */
public record Consortium(Path folder, Researcher analyst, List<Hospital> sites, String round) {
  /** Makes the homes, signs a study file as the plan, and convenes. */
  public static Consortium convene(Path folder, String study, List<String> names) {
    Consortium made =
        new Consortium(
            folder,
            Researcher.create(folder, "alice"),
            names.stream().map(name -> Hospital.create(folder, name)).toList(),
            "first");
    made.plan(study).convene().ok();
    return made;
  }

  /** The same homes in another round, or some of them. Nothing is signed yet. */
  public Consortium next(String name, List<Hospital> roster) {
    return new Consortium(folder, analyst, roster, name);
  }

  /** Signs this round's plan. */
  public Consortium plan(String study) {
    WholeFile.write(file("yaml"), study);
    analyst.run("study", "plan", file("yaml")).ok();
    return this;
  }

  /** Runs 'convene'. */
  public Run convene(Object... more) {
    return lead()
        .run(
            "convene",
            "--plan",
            file("plan"),
            "--member",
            members().stream().map(Hospital::card).toList(),
            "--out",
            file("call"),
            Programs.words(more));
  }

  /** The words of a member's 'contribute'. */
  public List<String> contributing(Hospital member) {
    return Programs.words(
        "contribute",
        table(member),
        "--call",
        file("call"),
        "--lead",
        lead().card(),
        "--out",
        share(member));
  }

  /** Runs 'contribute'. */
  public Run contribute(Hospital member, Object... more) {
    return member.run(contributing(member), Programs.words(more));
  }

  /** Has every member contribute. */
  public Consortium contributeAll() {
    members().parallelStream().forEach(member -> contribute(member).ok());
    return this;
  }

  /** The words of the lead's 'combine'. */
  public List<String> combining(List<Path> shares) {
    return Programs.words("combine", table(lead()), "--call", file("call"), "--share", shares);
  }

  /** Runs 'combine' with every share. */
  public Run combine(Object... more) {
    return lead().run(combining(shares()), Programs.words(more));
  }

  /** Grants the release under the plan, pins the lead, and exports it. */
  public Path handOver() {
    Plan plan = SignedPlan.read(file("plan")).plan();
    lead().run("grant", "--plan", file("plan")).ok();
    analyst.run("trust", lead().card()).ok();
    lead()
        .run(
            "export",
            "--dataset",
            plan.data().dataset(),
            "--analyst",
            analyst.name(),
            "--study",
            plan.study(),
            "--out",
            file("gsr"))
        .ok();
    return file("gsr");
  }

  /** The site that convenes and combines. */
  public Hospital lead() {
    return sites.get(0);
  }

  /** The others. */
  public List<Hospital> members() {
    return sites.subList(1, sites.size());
  }

  /** This round's file of a kind. */
  public Path file(String extension) {
    return folder.resolve(round + "." + extension);
  }

  /** A site's table. */
  public Path table(Hospital site) {
    return folder.resolve(site.name() + ".csv");
  }

  /** A member's share. */
  public Path share(Hospital member) {
    return folder.resolve(round + "-" + member.name() + ".share");
  }

  /** Every member's. */
  public List<Path> shares() {
    return members().stream().map(this::share).toList();
  }
}
