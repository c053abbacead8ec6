package sluice.form;

/** The paths of fields, such as {@code address.city} and {@code lines[KEY].quantity}. That of a whole form is "". */
final class Paths {
    private Paths() {}

    static String joined(String path, String name) {
        return path.isEmpty() ? name : name.isEmpty() ? path : path + "." + name;
    }

    static String textOf(Object key) {
        return key.toString().replace("%", "%25").replace("]", "%5D");
    }

    static String ofRow(String list, String keyText) {
        return list + "[" + keyText + "]";
    }

    /** Returns the text of the key in a path that leads into a list. */
    static String keyIn(String path, String list) {
        return path.substring(list.length() + 1, path.indexOf(']', list.length()));
    }

    /** Returns whether a path is another, or leads into it. */
    static boolean isWithin(String path, String outer) {
        return outer.isEmpty()
                || (path.startsWith(outer)
                        && (path.length() == outer.length() || ".[#".indexOf(path.charAt(outer.length())) >= 0));
    }
}
