CREATE TABLE people (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    version INTEGER NOT NULL DEFAULT 1,
    name TEXT NOT NULL,
    age INTEGER,
    birthday TEXT,
    partner_id INTEGER,
    address TEXT,
    labels TEXT
) STRICT;
