//! Opens a database and brings its table up to date.

use sqlx::migrate::{Migration, MigrationType, Migrator};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions};
use sqlx::{PgPool, SqlSafeStr, SqlitePool};

/// `url` is a file's path, or as in `sqlite://people.db`. The file is created if it is not there.
pub async fn sqlite(url: &str) -> sqlx::Result<SqlitePool> {
    let options = url
        .parse::<SqliteConnectOptions>()?
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal);
    // SQLite has one writer at a time, and a queue for one connection is fairer than its lock.
    let pool = SqlitePoolOptions::new().max_connections(1).connect_with(options).await?;
    migrator(include_str!("../migrations/1_people.sqlite.sql")).run(&pool).await?;
    Ok(pool)
}

/// Several instances may start at once: the migration takes a lock.
pub async fn postgres(url: &str) -> sqlx::Result<PgPool> {
    let pool = PgPool::connect(url).await?;
    migrator(include_str!("../migrations/1_people.postgres.sql")).run(&pool).await?;
    Ok(pool)
}

fn migrator(sql: &'static str) -> Migrator {
    Migrator::with_migrations(vec![Migration::new(
        1,
        "people".into(),
        MigrationType::Simple,
        sql.into_sql_str(),
        false,
    )])
}
