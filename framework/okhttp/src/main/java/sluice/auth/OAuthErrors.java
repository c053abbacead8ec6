package sluice.auth;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What the error codes of OAuth 2 and OpenID Connect say. */
final class OAuthErrors {
    private static final Set<String> TEMPORARY = Set.of("server_error", "temporarily_unavailable", "slow_down");

    /** The registered codes that speak of the grant or the client, and those of servers that have their own. */
    private static final Pattern VERDICT =
            Pattern.compile("invalid_(grant|client|scope)|unauthorized_client|access_denied"
                    + "|(login|consent|interaction)_required|incorrect_client_credentials|bad_verification_code"
                    + "|(invalid|expired|bad|revoked)_(refresh_)?token|(refresh_)?token_(expired|revoked|invalid)");

    private OAuthErrors() {}

    /** Registered codes are short words. Anything else might be an echo of what was sent. */
    static String harmless(String code) {
        return code.matches("[a-z_]{1,40}") ? code : "other";
    }

    static boolean isVerdict(Optional<String> code) {
        return code.filter(VERDICT.asMatchPredicate()).isPresent();
    }

    /** @param refusal whether the answer is one, unless its code says to try again */
    static AuthException of(String problem, boolean refusal, Optional<String> code, Optional<Duration> retryAfter) {
        return refusal && code.filter(TEMPORARY::contains).isEmpty()
                ? AuthException.refused(problem, code)
                : AuthException.temporary(problem, code, retryAfter);
    }
}
