package sluice.http.internal.secrets;

import java.util.regex.Pattern;

/** Tells by its name whether a header, parameter or field holds a secret. */
public final class SecretNames {
    private static final Pattern SECRET = Pattern.compile(
            "(?i:passw|passphrase|passcode|pwd|secret|token|credential|authoriz|authentication|cookie|api[-_]?key"
                    + "|access[-_]?key|private[-_]?key|signature|session|jwt|bearer|assertion|verifier)"
                    + "|(?<![A-Za-z])(?i:pass|pin|t?otp|auth|sig|sid|cv[cv])(?![a-z])|(?<=[a-z])(Pass|Pin|Otp|Auth)(?![a-z])");

    /** In an answer these usually name the error, or a field. */
    private static final Pattern SECRET_IF_SENT = Pattern.compile("(?i)(code|key)$");

    /** They open nothing by themselves, and an application has to read them. */
    private static final Pattern NEEDED = Pattern.compile("(?i)page|next|continuation|cursor|sync|[cx]srf|idempotency");

    private SecretNames() {}

    public static boolean isSecret(String name) {
        return SECRET.matcher(name).find() && !NEEDED.matcher(name).find();
    }

    static boolean isSecretIfSent(String name) {
        return isSecret(name)
                || (SECRET_IF_SENT.matcher(name).find() && !NEEDED.matcher(name).find());
    }
}
