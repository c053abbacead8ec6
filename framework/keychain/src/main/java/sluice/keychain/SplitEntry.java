package sluice.keychain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * A long text in a vault whose entries are small. Its parts go to one of two sides, and the head then names that side,
 * so that a crash leaves the old text or the new one.
 */
final class SplitEntry {
    /** Windows takes 2,560 bytes, and stores two for each character. */
    private static final int PART = 1200;

    private static final int MOST_PARTS = 200;
    private static final int MOST_BYTES = PART * MOST_PARTS / 4 * 3;
    private static final Pattern HEAD = Pattern.compile("1:([ab]):(\\d{1,3}):(\\p{XDigit}+)");

    private final Vault vault;
    private final String name;

    SplitEntry(Vault vault, String name) {
        this.vault = vault;
        this.name = name;
    }

    Optional<String> read() throws IOException {
        Optional<String> head = existing(name);
        if (head.isEmpty()) {
            return Optional.empty();
        }
        Matcher fields = HEAD.matcher(head.get());
        if (!fields.matches()) {
            throw new IOException("The keychain entry " + name + " is damaged, or of a later format");
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < Integer.parseInt(fields.group(2)); i++) {
            existing(part(fields.group(1), i)).ifPresent(text::append);
        }
        if (!checksum(text.toString()).equals(fields.group(3))) {
            throw new IOException("The keychain entry " + name + " is damaged: a part is missing or changed");
        }
        return Optional.of(new String(Base64.getUrlDecoder().decode(text.toString()), UTF_8));
    }

    void write(String content) throws IOException {
        byte[] bytes = content.getBytes(UTF_8);
        if (bytes.length > MOST_BYTES) {
            throw new IOException(
                    "The tokens take " + bytes.length + " bytes, and the keychain is given " + MOST_BYTES + " at most");
        }
        String text = Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
        boolean onA = existing(name).filter(head -> head.startsWith("1:a:")).isPresent();
        String side = onA ? "b" : "a";
        removeParts(side);
        int count = 0;
        for (int from = 0; from < text.length(); from += PART) {
            vault.put(part(side, count++), text.substring(from, Math.min(text.length(), from + PART)));
        }
        vault.put(name, "1:" + side + ":" + count + ":" + checksum(text));
        removeParts(onA ? "a" : "b");
    }

    void remove() throws IOException {
        if (!vault.remove(name) && existing(name).isPresent()) {
            throw new IOException("The system keychain has refused to delete " + name);
        }
        removeParts("a");
        removeParts("b");
    }

    private Optional<String> existing(String entry) throws IOException {
        Optional<String> found = vault.get(entry);
        if (found.isPresent()) {
            return found;
        }
        vault.requireOpen(name);
        return vault.get(entry);
    }

    /** From the last, so that what a crash leaves can be found from the first. */
    private void removeParts(String side) throws IOException {
        int count = 0;
        while (vault.get(part(side, count)).isPresent()) {
            count++;
        }
        while (count > 0) {
            vault.remove(part(side, --count));
        }
    }

    private String part(String side, int index) {
        return name + "/" + side + index;
    }

    private static String checksum(String text) {
        CRC32 sum = new CRC32();
        sum.update(text.getBytes(UTF_8));
        return Long.toHexString(sum.getValue());
    }
}
