package org.gramshare.custodian.consortium;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.BAD_ROSTER;
import static org.gramshare.shared.Reason.UNCONFIRMED_LEAD;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.gramshare.custodian.node.Calls;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.policy.Contributed;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.sum.Layout;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.release.ReleasedMoments;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.CallFileMessage;

/**
 * A .call file, once its lead's signature is checked: the call, its plan, and any refusals of
 * earlier calls. Immutable.
 */
public final class CallFile {
  private final Call call;
  private final SignedPlan plan;
  private final Layout layout;
  private final List<Refusal> refusals;

  private CallFile(Call call, SignedPlan plan, List<Refusal> refusals) {
    this.call = call;
    this.plan = plan;
    this.layout = Layout.of(plan.plan().data());
    this.refusals = refusals;
  }

  /**
   * Signs and logs a call with this node as its lead, and writes its file.
   *
   * @throws GramshareException if the plan leaves a bound open, the roster would not hide its
   *     members, or a refusal was altered
   */
  public static CallFile convene(
      Custodian custodian,
      SignedPlan plan,
      List<NodeCard> members,
      List<Path> refusalFiles,
      Path out) {
    DatasetSpec.of(plan.plan()).checkPlain("A consortium's release");
    Layout.of(plan.plan().data());
    custodian.grants().checkAnalyst(plan.plan());
    List<Refusal> refusals = refusalFiles.stream().map(Refusal::read).toList();
    checkRosterIsOpen(custodian, plan.plan(), members);
    Call call = custodian.calls().convene(plan, members);
    WholeFile.write(
        out,
        CallFormat.CALL.bytes(
                CallFileMessage.newBuilder()
                    .setCall(call.signed())
                    .setPlan(plan.bytes())
                    .addAllRefusals(refusals.stream().map(Refusal::message).toList())
                    .build())
            ::writeTo);
    return new CallFile(call, plan, refusals);
  }

  /** Members would refuse it, and be left with a call that can never be completed. */
  private static void checkRosterIsOpen(Custodian custodian, Plan plan, List<NodeCard> members) {
    Set<String> names = members.stream().map(NodeCard::name).collect(Collectors.toSet());
    for (Custodian.Listing release : custodian.releases()) {
      if (release.manifest().moments() instanceof ReleasedMoments.Consortium sum
          && plan.sharesAName(release.manifest().plan().orElseThrow().plan())) {
        List<String> before = sum.call().roster().stream().skip(1).map(NodeCard::name).toList();
        if (!names.equals(Set.copyOf(before)) && !Collections.disjoint(names, before)) {
          throw BAD_ROSTER.error(
              "This node has published a sum of that study with %s. Two sums could be subtracted, so that roster is final, whatever a member has refused since. Call the same members, or for other patients give the study and its dataset new names."
                  .formatted(String.join(", ", before)));
        }
      }
    }
  }

  /**
   * Reads a call as a member. A key that the lead has retired does not count, since it may have
   * been stolen.
   *
   * @param lead the card that the steward has confirmed
   * @throws GramshareException if another signed it, it was altered, or its roster would not hide
   *     its members
   */
  public static CallFile read(Path file, NodeCard lead) {
    String cure =
        "%s is not signed by the newest key on the card of %s. Do not answer it: get the lead's present card, and confirm its fingerprint by another route."
            .formatted(file, lead.name());
    CallFile read = read(file, List.of(lead.chain().current()), cure);
    if (!read.call.lead().name().equals(lead.name())
        || !read.call.lead().fingerprint().equals(lead.fingerprint())) {
      throw UNCONFIRMED_LEAD.error(cure).with("file", file);
    }
    return read;
  }

  /**
   * Reads a call as its lead.
   *
   * @throws GramshareException if this node did not make it, or it was altered
   */
  public static CallFile readOwn(Path file, Custodian custodian) {
    NodeCard own = custodian.card();
    return read(
        file,
        own.chain().keys(),
        "%s is not a call of %s. Only the lead that made a call can combine it, in its own home."
            .formatted(file, own.name()));
  }

  /**
   * The plan in a call, as its analyst signed it. Who made the call is not checked.
   *
   * @throws GramshareException if the file is no call, or the plan was altered
   */
  public static SignedPlan planIn(Path file) {
    return SignedPlan.open(
        CallFormat.CALL.read(file, CallFileMessage.parser()).getPlan(), "The plan in " + file);
  }

  private static CallFile read(Path file, List<VerifyingKey> keys, String unconfirmed) {
    CallFileMessage message = CallFormat.CALL.read(file, CallFileMessage.parser());
    Call call;
    SignedPlan plan;
    try {
      call = Call.open(message.getCall(), keys);
      plan = SignedPlan.open(message.getPlan(), "Its plan");
    } catch (GramshareException e) {
      throw switch (e.reason()) {
        case UNTRUSTED_KEY -> UNCONFIRMED_LEAD.error(unconfirmed).with("file", file).because(e);
        case BAD_ROSTER, NEWER_FORMAT -> e.with("file", file);
        default -> CallFormat.CALL.altered(file).because(e);
      };
    }
    if (!plan.id().equals(call.planId())) {
      throw CallFormat.CALL.altered(file);
    }
    return new CallFile(
        call,
        plan,
        message.getRefusalsList().stream().map(refusal -> Refusal.open(refusal, file)).toList());
  }

  /**
   * Logs that this node will never contribute, and writes its signed refusal. Asked again, it
   * writes that again.
   *
   * @throws GramshareException if it has contributed, or is not a member
   */
  public void refuse(Custodian custodian, Path out) {
    ownCard(custodian.card());
    Calls calls = custodian.calls();
    Instant when = calls.decline(call, plan);
    WholeFile.write(
        out,
        CallFormat.REFUSAL.bytes(Refusal.sign(call, custodian.card(), when, calls.signer()))
            ::writeTo);
  }

  /** A member's card as the roster has it. It may have changed its key since. */
  NodeCard ownCard(NodeCard present) {
    NodeCard listed =
        call.member(present.name())
            .filter(present::continues)
            .orElseThrow(
                () ->
                    BAD_ROSTER
                        .error(
                            "The roster of call %s does not have the card of this node, %s. Run 'gramshare-node card', send that to the lead, and ask for a new call."
                                .formatted(call.shortId(), present.name()))
                        .with("node", present.name()));
    if (listed.equals(call.lead())) {
      throw BAD_OPTION.error(
          "This node leads call "
              + call.shortId()
              + ", and so does not answer it. It gives its own table to 'gramshare-node combine'.");
    }
    return listed;
  }

  /** The ids of those earlier calls that its refusals have closed for good. */
  Set<ByteString> voidCalls(List<EarlierRelease> earlier) {
    return earlier.stream()
        .flatMap(table -> table.contributed().stream())
        .map(Contributed::call)
        .filter(old -> refusals.stream().anyMatch(refusal -> refusal.voids(old)))
        .map(Call::id)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** The roster, as the lead signed it. */
  public Call call() {
    return call;
  }

  /** What the analyst asks for. */
  public SignedPlan plan() {
    return plan;
  }

  Layout layout() {
    return layout;
  }
}
