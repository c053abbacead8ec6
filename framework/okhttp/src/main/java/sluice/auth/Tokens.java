package sluice.auth;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import sluice.http.Decoder;
import sluice.store.internal.Checks;

/**
 * The credentials of a signed-in user. Immutable, and usable on any thread. It never shows its values in
 * {@code toString} or an exception.
 */
public final class Tokens {
    private static final AtomicLong SERIALS = new AtomicLong();

    /** Stands for this instance in actions and state, where the values must not go. */
    final long serial = SERIALS.incrementAndGet();

    private final String access;
    private final @Nullable String refresh;
    private final @Nullable Duration lifetime;
    private final @Nullable Instant receivedAt;
    private final @Nullable String user;

    /** Until the tokens are received, when it becomes a lifetime. */
    private final @Nullable Instant expiresAt;

    private Tokens(
            String access,
            @Nullable String refresh,
            @Nullable Duration lifetime,
            @Nullable Instant receivedAt,
            @Nullable String user) {
        this(access, refresh, lifetime, receivedAt, user, null);
    }

    private Tokens(
            String access,
            @Nullable String refresh,
            @Nullable Duration lifetime,
            @Nullable Instant receivedAt,
            @Nullable String user,
            @Nullable Instant expiresAt) {
        this.expiresAt = expiresAt;
        this.access = access;
        this.refresh = refresh;
        this.lifetime = lifetime;
        this.receivedAt = receivedAt;
        this.user = user;
    }

    /**
     * Returns tokens without the white space around them. The refresh token may be null or empty if there is none.
     *
     * @throws IllegalArgumentException if the access token is empty or cannot go in a header
     */
    public static Tokens of(String accessToken, @Nullable String refreshToken) {
        String access = requireNonNull(accessToken, "The access token is null").strip();
        if (access.isEmpty() || access.chars().anyMatch(unit -> unit < ' ' || unit > '~')) {
            throw new IllegalArgumentException(
                    "The access token is empty, or has a character that is not printable ASCII");
        }
        return new Tokens(
                access, refreshToken == null || refreshToken.isBlank() ? null : refreshToken.strip(), null, null, null);
    }

    /**
     * Returns tokens that have no access token yet, so that the first call refreshes. Name their user with
     * {@link #forUser}.
     *
     * @throws IllegalArgumentException if the token is empty
     */
    public static Tokens ofRefreshToken(String refreshToken) {
        Checks.that(!requireNonNull(refreshToken, "The refresh token is null").isBlank(), "The refresh token is empty");
        return new Tokens("", refreshToken.strip(), null, null, null);
    }

    /**
     * Returns a decoder of OAuth 2's token reply (RFC 6749, 5.1), as JSON or a form, whose errors quote nothing of the
     * body.
     */
    public static Decoder<Tokens> decoder() {
        return TokenReplies.OAUTH;
    }

    /** Returns these tokens with the access token's lifetime, counted from receipt. Zero or less means unknown. */
    public Tokens expiresIn(Duration time) {
        return new Tokens(
                access, refresh, time.isNegative() || time.isZero() ? null : time, receivedAt, user, expiresAt);
    }

    /** Returns these tokens with the time at which the access token expires, in place of any lifetime. */
    public Tokens expiresAt(Instant time) {
        return new Tokens(access, refresh, null, receivedAt, user, requireNonNull(time, "time"));
    }

    /** Returns these tokens with the time of their receipt, which a {@link TokenStore} must bring back. */
    public Tokens receivedAt(Instant time) {
        return new Tokens(access, refresh, lifetime, requireNonNull(time, "time"), user, expiresAt);
    }

    /**
     * Returns these tokens with the user's id, by which their durable writes and cached data are known again at a later
     * sign-in. Without it the id is the JWT's subject; failing that, each sign-in counts as another user.
     */
    public Tokens forUser(String id) {
        return new Tokens(access, refresh, lifetime, receivedAt, requireNonNull(id, "id"), expiresAt);
    }

    /** Returns the access token, which is empty for {@link #ofRefreshToken}. */
    public String accessToken() {
        return access;
    }

    /** Returns the refresh token. */
    public Optional<String> refreshToken() {
        return Optional.ofNullable(refresh);
    }

    /** Returns the access token's lifetime, if it is known. */
    public Optional<Duration> expiresIn() {
        return Optional.ofNullable(lifetime);
    }

    /** Returns the time of receipt. Tokens given to a {@link TokenStore} have it. */
    public Optional<Instant> receivedAt() {
        return Optional.ofNullable(receivedAt);
    }

    /** Returns the user's id. Tokens given to a {@link TokenStore} have it. */
    public Optional<String> user() {
        return Optional.ofNullable(user);
    }

    /** Returns what is left of an expiry that was given as a time. It may be negative. */
    Optional<Duration> leftAt(Instant now) {
        return Optional.ofNullable(expiresAt).map(end -> Duration.between(now, end));
    }

    /** By the refresh token where there is one, since a token store may keep no more than that. */
    boolean isSameGrant(@Nullable Tokens other) {
        return other != null && (refresh != null ? refresh.equals(other.refresh) : access.equals(other.access));
    }

    /** A reply to a refresh may leave out what has not changed. */
    Tokens succeeding(Tokens old) {
        return new Tokens(access, refresh != null ? refresh : old.refresh, lifetime, receivedAt, old.user);
    }

    /** Returns whether less than {@code margin}, or than half the lifetime if that is shorter, is left. */
    /** One that says nothing of its life is trusted for a minute, so that a refusal causes no endless refreshing. */
    boolean mayBeSpent(Duration margin, Instant now) {
        return lifetime == null
                ? receivedAt != null && !receivedAt.plusSeconds(60).isAfter(now)
                : expiresWithin(margin, now);
    }

    boolean expiresWithin(Duration margin, Instant now) {
        if (access.isEmpty() || lifetime == null || receivedAt == null) {
            return access.isEmpty();
        }
        Duration half = lifetime.dividedBy(2);
        return Duration.between(receivedAt, now).compareTo(lifetime.minus(margin.compareTo(half) < 0 ? margin : half))
                >= 0;
    }

    @Override
    public String toString() {
        return "Tokens[***]";
    }
}
