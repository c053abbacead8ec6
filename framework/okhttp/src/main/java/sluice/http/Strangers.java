package sluice.http;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;
import sluice.http.internal.Origins;

/** Tells the back end's own answer to a durable write from that of a login page, a portal or another origin. */
final class Strangers {
    private static final int LOOKED_AT_BYTES = 16_384;
    private static final Pattern PAGE_START = Pattern.compile("(?s)(<(\\?xml|!--).*?>\\s*)*+<(!doctype\\s+)?html\\b");
    private static final Pattern PASSWORD_FIELD = Pattern.compile("type\\s*=\\s*[\"']?password");

    private Strangers() {}

    /** Returns who answered, if it was not the back end and the answer would otherwise end the write. */
    static Optional<String> behind(Request request, Response response, HttpResponse readable) {
        if (!response.isSuccessful() && !StatusException.refuses(response.code())) {
            return Optional.empty();
        }
        // A worker may well read a page, or fetch a file from elsewhere, on its way.
        boolean reads = request.method().equals("GET") || request.method().equals("HEAD");
        if (leftTheBackEnd(response) && !(reads && response.isSuccessful() && !isLabelledAsPage(response))) {
            return Optional.of("It comes from another origin, not from the back end");
        }
        boolean redirected = firstOf(response) != response;
        if (String.valueOf(request.header("Accept")).contains("html")
                || (reads && !redirected && response.isSuccessful())) {
            return Optional.empty();
        }
        String start = readable.lenientText(LOOKED_AT_BYTES).strip().toLowerCase(Locale.ROOT);
        // Some servers label every answer as HTML, and have pages for their own errors.
        boolean page = PAGE_START.matcher(start).lookingAt()
                || (isLabelledAsPage(response)
                        && (redirected ? !start.startsWith("{") && !start.startsWith("[") : start.startsWith("<")));
        return page
                        && (redirected
                                || isUsualForPortals(response.code())
                                || PASSWORD_FIELD.matcher(start).find())
                ? Optional.of("It is a web page, such as a login page, and not the back end's answer")
                : Optional.empty();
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
