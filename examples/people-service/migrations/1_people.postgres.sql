CREATE TABLE people (
    id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    version BIGINT NOT NULL DEFAULT 1,
    name TEXT NOT NULL,
    age INTEGER,
    birthday DATE,
    partner_id BIGINT,
    address JSONB,
    labels JSONB
);
