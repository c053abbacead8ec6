/** Saved state in SQLite. */
@org.jspecify.annotations.NullMarked
module sluice.sqlite {
    requires transitive sluice.json;
    requires java.sql;
    requires org.xerial.sqlitejdbc;

    exports sluice.sqlite;
}
