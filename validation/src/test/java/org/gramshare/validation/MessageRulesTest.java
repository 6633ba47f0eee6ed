package org.gramshare.validation;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.gramshare.validation.ArchitectureTest.PRODUCT;

import java.util.Set;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Disclosure;
import org.junit.jupiter.api.Test;

/** Parts of the program talk to each other in types, and to people in sentences. */
class MessageRulesTest {

  @Test
  void noRuleReadsTheSentencesOfAChange() {
    noClasses()
        .that()
        .resideInAPackage("..custodian.policy..")
        .should()
        .accessTargetWhere(
            describe(
                "a change is put in words",
                access ->
                    (access.getName().startsWith("sentence")
                            && access.getTargetOwner().getPackageName().endsWith("shared.data"))
                        || (access.getTargetOwner().isEquivalentTo(Disclosure.class)
                            && access.getName().equals("changes"))))
        .check(PRODUCT);
  }

  @Test
  void theGeneralReasonsAreOnlyForPlugins() {
    Set<String> general =
        Set.of("<init>", "badInput", "refused", "unverified", "unreachable", "notEstimable");
    noClasses()
        .that()
        .resideOutsideOfPackage("org.gramshare.shared")
        .should()
        .accessTargetWhere(
            describe(
                "a failure is given only a kind",
                access ->
                    access.getTargetOwner().isEquivalentTo(GramshareException.class)
                        && general.contains(access.getName())))
        .check(PRODUCT);
  }
}
