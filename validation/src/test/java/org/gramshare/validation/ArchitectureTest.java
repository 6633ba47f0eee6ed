package org.gramshare.validation;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.custodian.policy.PrivateReview;
import org.gramshare.custodian.table.BoundedTable;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.text.Csv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages(
              "org.gramshare.shared", "org.gramshare.custodian", "org.gramshare.analyst");

  private static void forbid(List<String> from, String... to) {
    noClasses()
        .that()
        .resideInAnyPackage(from.toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(PRODUCT);
  }

  @Test
  void theClientHasNoServerDatabaseOrTableReader() {
    forbid(
        List.of("..gramshare.analyst..", "..gramshare.shared.."),
        "..gramshare.custodian..",
        "io.micronaut..",
        "java.sql..",
        "org.sqlite..",
        "de.siegmar.fastcsv.reader..",
        "org.dhatim..",
        "com.epam..");
    forbid(List.of("..gramshare.custodian..", "..gramshare.shared.."), "..gramshare.analyst..");
  }

  @Test
  void statisticsKnowNothingOfNetworksOrFiles() {
    forbid(
        List.of(
            "..analyst.bootstrap",
            "..analyst.fit",
            "..analyst.formula",
            "..shared.data",
            "..shared.model",
            "..shared.numeric",
            "..shared.solver",
            "..custodian.smoothing",
            "..custodian.imputation",
            "..custodian.synthesis",
            "..custodian.sum",
            "..custodian.mechanism",
            "..custodian.noisy"),
        "io.grpc..",
        "org.gramshare.v1..",
        "java.nio.file..",
        "java.net..",
        "..shared.file");
  }

  @Test
  void theServiceNeverOpensPatientData() {
    forbid(
        List.of("..custodian.service", "..custodian.store"),
        "..custodian.source",
        "..custodian.table",
        "..custodian.synthesis");
  }

  /** A curator's answers are the only thing of the rows that it can be given. */
  @Test
  void whatMakesAPrivateReleaseCannotReachATable() {
    forbid(
        List.of("..custodian.noisy"), "..custodian.source", "..custodian.table", "..custodian.sum");
    noClasses()
        .that()
        .resideInAPackage("..custodian.mechanism")
        .should()
        .callMethod(BoundedTable.class, "exact")
        .orShould()
        .callMethod(BoundedTable.class, "misfits")
        .check(PRODUCT);
    noClasses()
        .that()
        .areAssignableTo(PrivateReview.class)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..custodian.table")
        .check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({
    "custodian, spi source spec smoothing imputation table synthesis sum mechanism noisy policy store node service report publish consortium cli",
    "analyst, trust verify fetch formula bootstrap fit report study cli"
  })
  void dataFlowsOneWay(String side, String order) {
    List<String> steps =
        Stream.of(order.split(" ", -1)).map(step -> "org.gramshare." + side + "." + step).toList();
    for (int i = 1; i < steps.size(); i++) {
      forbid(steps.subList(0, i), steps.get(i));
    }
  }

  /**
   * A class counts as used by a side if a chain of calls leads there from that side. It may have
   * methods for one side alone, so that a format's writer stays beside its reader.
   */
  @Test
  void sharedHoldsOnlyWhatBothSidesUse() {
    Set<JavaClass> custodians = sharedClassesReachedFrom("org.gramshare.custodian");
    Set<JavaClass> analysts = sharedClassesReachedFrom("org.gramshare.analyst");

    assertThat(
            PRODUCT.stream()
                .filter(type -> custodians.contains(type) != analysts.contains(type))
                // These are the published API, which cannot move.
                .filter(not(resideInAnyPackage("..shared.data", "..shared.model")))
                .map(JavaClass::getName))
        // The writers of the signed formats take one, and only a node holds a key.
        .containsExactlyInAnyOrder(Signer.class.getName());
  }

  private static Set<JavaClass> sharedClassesReachedFrom(String side) {
    Deque<JavaCodeUnit> callers = new ArrayDeque<>();
    PRODUCT
        .that(resideInAPackage(side + ".."))
        .forEach(type -> callers.addAll(type.getCodeUnits()));
    Set<JavaMember> reached = new HashSet<>();
    while (!callers.isEmpty()) {
      for (JavaAccess<?> access : callers.pop().getAccessesFromSelf()) {
        access
            .getTarget()
            .resolveMember()
            .filter(member -> member.getOwner().getPackageName().startsWith("org.gramshare.shared"))
            .ifPresent(
                member -> {
                  if (reached.add(member) && member instanceof JavaCodeUnit caller) {
                    callers.push(caller);
                  }
                });
      }
    }
    return reached.stream().map(member -> outermost(member.getOwner())).collect(toSet());
  }

  private static JavaClass outermost(JavaClass type) {
    return type.getEnclosingClass().map(ArchitectureTest::outermost).orElse(type);
  }

  @Test
  void packagesHaveNoCycle() {
    slices().matching("org.gramshare.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyTheServiceStartsMicronautAndOnlyCommandsPrint() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..custodian.service")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.micronaut..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .check(PRODUCT);
  }

  @Test
  void allCsvPassesTheGuardAgainstFormulas() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Csv.class)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("de.siegmar.fastcsv.writer..")
        .check(PRODUCT);
  }

  @Test
  void namesComeFromTheDomain() {
    noClasses().should().haveNameMatching(".*(Utils?|Helper|Manager|Impl)").check(PRODUCT);
  }
}
