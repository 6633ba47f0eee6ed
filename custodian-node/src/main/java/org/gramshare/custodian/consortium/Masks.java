package org.gramshare.custodian.consortium;

import static org.gramshare.shared.Reason.BAD_ROSTER;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.List;
import org.bouncycastle.crypto.engines.ChaCha7539Engine;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.gramshare.custodian.store.AgreementKey;
import org.gramshare.custodian.sum.Residues;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Call;

/**
 * Hides a site's numbers. Each pair of sites agrees one stream of random numbers, which the earlier
 * on the roster adds and the later subtracts.
 */
final class Masks {
  private static final String INFO = "gramshare mask v1";

  /** A pair's key is bound to the call, and makes one stream only. So the nonce can be zero. */
  private static final int NONCE_BYTES = 12;

  private Masks() {}

  /**
   * @throws GramshareException if a member's key would make a mask that anyone could compute
   */
  static Residues apply(Residues plain, Call call, NodeCard own, AgreementKey key) {
    List<NodeCard> roster = call.roster();
    int place = roster.stream().map(NodeCard::name).toList().indexOf(own.name());
    Residues masked = plain;
    for (int k = 0; k < roster.size(); k++) {
      if (k != place) {
        NodeCard other = roster.get(k);
        ByteString info =
            ByteString.copyFromUtf8(
                String.join(
                    " ",
                    INFO,
                    roster.get(Math.min(k, place)).name(),
                    roster.get(Math.max(k, place)).name()));
        Residues mask =
            stream(
                key.agree(other.agreementKey().orElseThrow(), call.id(), info)
                    .orElseThrow(
                        () ->
                            BAD_ROSTER
                                .error(
                                    "The agreement key of "
                                        + other.name()
                                        + " would hide nothing. Ask the lead for a call without that card.")
                                .with("node", other.name())),
                plain.size());
        masked = place < k ? masked.plus(mask) : masked.minus(mask);
      }
    }
    return masked;
  }

  private static Residues stream(ByteString key, int count) {
    ChaCha7539Engine cipher = new ChaCha7539Engine();
    cipher.init(
        true, new ParametersWithIV(new KeyParameter(key.toByteArray()), new byte[NONCE_BYTES]));
    byte[] bytes = new byte[count * Residues.BYTES];
    cipher.processBytes(bytes, 0, bytes.length, bytes, 0);
    return Residues.fromBytes(UnsafeByteOperations.unsafeWrap(bytes));
  }
}
