"""The generated data sets: sql/shop.sql, and variations of sql/music.sql."""

from dataclasses import dataclass

from harness.libpq import Connection
from harness.support import sql_file


@dataclass(frozen=True)
class Music:
    schema: str
    artists: int
    albums_each: int = 10
    tracks_each: int = 10
    shuffled: bool = False
    wide: bool = False
    uuids: bool = False

    @property
    def albums(self) -> int:
        return self.artists * self.albums_each

    @property
    def tracks(self) -> int:
        return self.albums * self.tracks_each

    def create(self, db: Connection) -> None:
        db.execute(
            sql_file(
                "music",
                schema=self.schema,
                artists=self.artists,
                albums=self.albums,
                tracks=self.tracks,
                artist_of_album=self._parent(self.artists, self.albums_each),
                album_of_track=self._parent(self.albums, self.tracks_each),
                track_name=WIDE_NAME if self.wide else "'Track number ' || n",
                **(UUIDS_AND_TIMESTAMPS if self.uuids else INTEGERS),
            )
        )
        db.execute("VACUUM (FREEZE, ANALYZE) genre, artist, album, track")

    def _parent(self, parents: int, children_each: int) -> str:
        """SQL for the parent of child n."""
        if not self.shuffled:
            return f"1 + (n - 1) / {children_each}"
        # Each parent's first child comes in order, so that the order of first appearance, which
        # is the mapper's, is the order by id, which is the hand-written SQL's.
        return f"CASE WHEN n <= {parents} THEN n ELSE 1 + (hashint4(n) & 2147483647) % {parents} END"


def create_shop(db: Connection, orders: int, partitions: int) -> None:
    db.execute(sql_file("shop", orders=orders))
    # One transaction for all would need more locks than a default server has.
    for day in range(1, partitions + 1):
        db.execute(
            f"CREATE TABLE reading_{day} PARTITION OF reading FOR VALUES IN ({day});"
            f" INSERT INTO reading_{day} SELECT {day}, n, n % 97 FROM generate_series(1, 10) n"
        )
    db.execute("VACUUM ANALYZE")


# About 1 kB, with quotes and newlines to escape and letters outside ASCII; too short for TOAST.
WIDE_NAME = (
    'repeat(E\'Recorded live at the "Café Müller" in one take, and remastered from the'
    " original tapes for edition ' || n || E'.\\n', 10)"
)

INTEGERS = {"key_type": "int", "key": "n", "released_type": "int", "released": "1960 + n % 60"}

UUIDS_AND_TIMESTAMPS = {
    "key_type": "uuid",
    # They grow with time, as those of version 7 do.
    "key": "(lpad(to_hex(n), 8, '0') || left(md5(n::text), 24))::uuid",
    "released_type": "timestamptz",
    "released": "timestamptz '2000-01-01' + n * interval '1234.567 s'",
}
