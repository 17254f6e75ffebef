package library;

import static support.Report.print;

import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The security providers: sources of randomness, a cipher and a signature. */
// run:
public class Cryptography {
  public static void main(String[] arguments) throws Exception {
    for (SecureRandom random : List.of(new SecureRandom(), SecureRandom.getInstance("DRBG"))) {
      print(random.getAlgorithm(), random.nextLong() != random.nextLong(),
          !Arrays.equals(random.generateSeed(8), new byte[8]));
    }
    print("UUID", UUID.randomUUID().version(), UUID.nameUUIDFromBytes(new byte[1]));

    byte[] message = "message".getBytes("UTF-8");
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(new byte[32], "AES"), new GCMParameterSpec(128, new byte[12]));
    print("AES", HexFormat.of().formatHex(cipher.doFinal(message)));

    KeyPair keys = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    Signature signature = Signature.getInstance("Ed25519");
    signature.initSign(keys.getPrivate());
    signature.update(message);
    byte[] signed = signature.sign();
    signature.initVerify(keys.getPublic());
    signature.update(message);
    print("Ed25519", signature.verify(signed));
  }
}

// expect: NativePRNG: true true
// expect: DRBG: true true
// expect: UUID: 4 93b885ad-fe0d-3089-8df6-34904fd59f71
// expect: AES: a3c2334e2c070e86f29055c2407614f89fb5fd9ca53c76
// expect: Ed25519: true
