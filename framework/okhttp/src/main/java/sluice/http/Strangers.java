package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;
import sluice.async.RetryHint;
import sluice.http.internal.Origins;
import sluice.http.internal.request.Methods;

/** Tells the back end's own answer to a durable write from that of a login page, a portal or another origin. */
final class Strangers {
    static final int LOOKED_AT_BYTES = 65_536;
    private static final Pattern PAGE_START =
            Pattern.compile("(?s)(<(\\?xml|!--).*?>\\s*)*+<(!doctype html|html|head|body)\\b");
    private static final Pattern PAGE_PART = Pattern.compile("<(html|head|body|title|meta|script|form|h1)\\b");
    private static final Pattern PASSWORD_FIELD = Pattern.compile("<input[^<>]*type\\s*=\\s*[\"']?password");

    private Strangers() {}

    /** Returns who answered, if it was not the back end and the answer would otherwise end the write. */
    static Optional<String> behind(Request request, Response response, HttpResponse readable) {
        if (!response.isSuccessful() && !RetryHint.ofStatus(response.code()).isRefusal()) {
            return Optional.empty();
        }
        // A worker may well read a page, or fetch a file from elsewhere, on its way.
        boolean reads = Methods.reads(request.method());
        if (leftTheBackEnd(response) && !(reads && response.isSuccessful() && !isLabelledAsPage(response))) {
            return Optional.of("It comes from another origin, not from the back end");
        }
        boolean redirected = firstOf(response) != response;
        if (String.valueOf(request.header("Accept")).contains("html")
                || (reads && !redirected && response.isSuccessful())) {
            return Optional.empty();
        }
        if (redirected && response.code() == 405) {
            return Optional.of("It was redirected to a place that takes no such write, as a login page is");
        }
        return isPortal(response, readable.lenientText(LOOKED_AT_BYTES).strip().toLowerCase(Locale.ROOT), redirected)
                ? Optional.of("It is a web page, such as a login page, and not the back end's answer")
                : Optional.empty();
    }

    /** Some servers label every answer as HTML, and have pages for their own errors. */
    private static boolean isPortal(Response response, String start, boolean redirected) {
        boolean labelled = isLabelledAsPage(response);
        if (start.startsWith("{")
                || start.startsWith("[")
                || !(labelled || PAGE_START.matcher(start).lookingAt())) {
            return false;
        }
        boolean wholePage = !labelled || PAGE_PART.matcher(start).find() || response.header("Refresh") != null;
        return redirected || PASSWORD_FIELD.matcher(start).find() || (wholePage && isUsualForPortals(response.code()));
    }

    private static boolean isUsualForPortals(int status) {
        return status == 200 || status == 203 || status == 403 || status == 405;
    }

    static boolean isLabelledAsPage(Response response) {
        String type = requireNonNullElse(response.header("Content-Type"), "").toLowerCase(Locale.ROOT);
        return type.startsWith("text/html") || type.startsWith("application/xhtml");
    }

    /** By the first URL that was really called, since an interceptor may have chosen another host. */
    static boolean leftTheBackEnd(Response response) {
        HttpUrl asked = firstOf(response).request().url();
        HttpUrl answered = response.request().url();
        Origins.Allowed allowed = response.request().tag(Origins.Allowed.class);
        boolean upgraded =
                !asked.isHttps() && answered.isHttps() && asked.host().equals(answered.host());
        return !Origins.same(asked, answered) && !upgraded && (allowed == null || !allowed.includes(answered));
    }

    /** Returns the first redirect on the way to a response, or that response if there was none. */
    private static Response firstOf(Response response) {
        Response first = response;
        for (Response prior = response.priorResponse(); prior != null; prior = prior.priorResponse()) {
            first = prior.isRedirect() ? prior : first;
        }
        return first;
    }
}
