package sluice.json.internal.mapping;

import sluice.json.JsonException;
import sluice.json.internal.reader.Source;

/** Refuses a written document that reading would refuse. */
final class ReadBack {
    private ReadBack() {}

    static void require(String document, int nestingLimit) {
        int depth = 0;
        int digits = 0;
        boolean inString = false;
        for (int at = 0; at < document.length(); at++) {
            char next = document.charAt(at);
            if (inString) {
                inString = next != '"';
                at += next == '\\' ? 1 : 0;
                continue;
            }
            inString = next == '"';
            depth += next == '[' || next == '{' ? 1 : next == ']' || next == '}' ? -1 : 0;
            digits = Source.isPartOfNumber(next) ? digits + 1 : 0;
            if (depth > nestingLimit) {
                throw refusal("Nesting limit " + nestingLimit + " reached");
            }
            if (digits >= Source.UNREADABLE_DIGITS) {
                throw refusal(String.valueOf(ScalarAdapters.tooManyDigits().getMessage()));
            }
        }
    }

    private static JsonException refusal(String problem) {
        return new JsonException(problem, "$", null);
    }
}
