-- Format 3: finite quotients, packed censuses, more conditions and invariants, and a state for each
-- group. Nothing here reads or rewrites `subgroups`. The functions internal_* are in migrations.c.

ALTER TABLE jobs ADD COLUMN cycles TEXT /* WORD=TYPE; ... */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN torsion_free INTEGER DEFAULT 0;
ALTER TABLE jobs ADD COLUMN condition TEXT /* an SQL expression that each result meets */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN up_to TEXT /* automorphisms, between semicolons */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN packed INTEGER /* index: 1 to store blocks */ DEFAULT 0;
ALTER TABLE jobs ADD COLUMN onto TEXT /* quotients: targets, between semicolons */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN simple INTEGER /* quotients: 1 for the simple groups */ DEFAULT 0;
ALTER TABLE jobs ADD COLUMN min_order INTEGER /* quotients */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN max_order INTEGER /* quotients */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN per_group TEXT /* the options in job_group_options */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN group_seconds REAL /* a group is paused after so long */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN groups_file TEXT /* where job_groups came from */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN version TEXT /* each release that computed some of it */ DEFAULT NULL;

ALTER TABLE covers ADD COLUMN monodromy_log10 REAL /* of monodromy_order; it sorts rightly */ DEFAULT NULL;
ALTER TABLE covers ADD COLUMN is_primitive INTEGER DEFAULT NULL;
ALTER TABLE covers ADD COLUMN orbit_size INTEGER /* under up_to: the classes it stands for */ DEFAULT NULL;
ALTER TABLE covers ADD COLUMN fixed_by TEXT /* JSON: 1 or 0 for each automorphism */ DEFAULT NULL;

ALTER TABLE internal_runs ADD COLUMN checksum INTEGER /* of its totals, while they rest */ DEFAULT NULL;
ALTER TABLE internal_units ADD COLUMN line INTEGER /* its first group */ NOT NULL DEFAULT 1;
ALTER TABLE internal_workers ADD COLUMN doing TEXT /* a long step, and how far it is */ DEFAULT NULL;

UPDATE jobs SET version = (SELECT CASE format WHEN 1 THEN '1.0.0' ELSE '1.1.0' END
                           FROM internal_runs WHERE job_id = id)
WHERE id IN (SELECT job_id FROM internal_runs);
UPDATE covers SET monodromy_log10 = internal_log10(monodromy_order) WHERE monodromy_order IS NOT NULL;
UPDATE internal_units SET line = internal_line_at(start)
WHERE EXISTS (SELECT 1 FROM job_groups WHERE job_id = internal_units.job_id);
CREATE INDEX internal_units_by_line ON internal_units (job_id, line);

CREATE TEMP TABLE format_2_counts AS SELECT * FROM internal_cover_counts;
DROP VIEW cover_counts;
DROP TABLE internal_cover_counts;

CREATE TABLE internal_cover_counts (
    -- The key holds the values as one text, so a new invariant is one more column and no new table.
    job_id          INTEGER NOT NULL,
    line            INTEGER NOT NULL,
    finite_index    INTEGER NOT NULL,
    combination     TEXT NOT NULL,  -- the values that were asked for, with tabs between
    count           INTEGER NOT NULL,
    homology        TEXT,
    betti           INTEGER,
    passport        TEXT,
    genus           INTEGER,
    monodromy_order,
    cover_type      TEXT,
    monodromy_log10 REAL,
    is_primitive    INTEGER,
    orbit_size      INTEGER,
    fixed_by        TEXT,
    quotient        TEXT,
    PRIMARY KEY (job_id, line, finite_index, combination)
) WITHOUT ROWID;

INSERT INTO internal_cover_counts (job_id, line, finite_index, combination, count, homology, betti,
                                   passport, genus, monodromy_order, cover_type, monodromy_log10)
SELECT job_id, line, finite_index,
    substr(coalesce(char(9) || nullif(homology, ''), '') || coalesce(char(9) || nullif(passport, ''), '')
        || coalesce(char(9) || nullif(genus, ''), '') || coalesce(char(9) || nullif(monodromy_order, ''), '')
        || coalesce(char(9) || nullif(cover_type, ''), ''), 2),
    count, nullif(homology, ''), betti, nullif(passport, ''), nullif(genus, ''),
    nullif(monodromy_order, ''), nullif(cover_type, ''), internal_log10(nullif(monodromy_order, ''))
FROM format_2_counts;
DROP TABLE format_2_counts;

CREATE VIEW cover_counts (job_id, line, count, finite_index, homology, betti, passport, genus,
                          monodromy_order, cover_type, monodromy_log10, is_primitive, orbit_size,
                          fixed_by, quotient) AS
    -- The totals of a job that has groups, invariants, orbits or quotients, stored or not, for each
    -- combination of values.
    SELECT job_id, line, count, finite_index, homology, betti, passport, genus, monodromy_order,
        cover_type, monodromy_log10, is_primitive, orbit_size, fixed_by, quotient
    FROM internal_cover_counts;

CREATE TABLE quotients (
    -- Each kernel that a stored `quotients` job found. The later columns are as in `covers`.
    job_id          INTEGER NOT NULL,
    line            INTEGER NOT NULL,  -- in job_groups; 1 if the job has one group
    number          INTEGER NOT NULL,  -- from 1 within the job, in the order of storing
    finite_index    INTEGER NOT NULL,  -- the quotient's order
    quotient        TEXT,              -- the target's name, if the job has targets
    images          TEXT,              -- then also, as JSON, a permutation for each generator
    relators        TEXT,              -- else words that present it, added to the group's own
    homology        TEXT,
    betti           INTEGER,
    passport        TEXT,
    genus           INTEGER,
    monodromy_order,
    cover_type      TEXT,
    monodromy_log10 REAL,
    is_primitive    INTEGER,
    orbit_size      INTEGER,
    fixed_by        TEXT,
    PRIMARY KEY (job_id, line, number)
);

CREATE TABLE job_group_options (
    -- An option that one group has in place of its job's. Insert them with the job and its groups.
    job_id INTEGER NOT NULL,
    line   INTEGER NOT NULL,
    option TEXT NOT NULL CHECK (option IN ('min_index', 'max_index', 'max_order', 'containing',
                                           'excluding', 'passport', 'cycles', 'up_to')),
    value,
    PRIMARY KEY (job_id, line, option)
) WITHOUT ROWID;

CREATE TABLE internal_groups (
    -- A row for each group that has had time, has been paused, or is another shard's.
    job_id       INTEGER NOT NULL,
    line         INTEGER NOT NULL,
    state        TEXT NOT NULL DEFAULT 'unfinished',  -- as in group_states, or elsewhere
    seconds      REAL NOT NULL DEFAULT 0,
    budget_start REAL NOT NULL DEFAULT 0,  -- the seconds from which group_seconds count
    is_admitted  INTEGER NOT NULL DEFAULT 0,  -- it has been sized, and is not too large
    error        TEXT,
    PRIMARY KEY (job_id, line)
) WITHOUT ROWID;
CREATE INDEX internal_groups_left ON internal_groups (job_id, seconds)
    WHERE state IN ('unfinished', 'paused', 'failed');

CREATE VIEW group_states (job_id, line, name, state, seconds, error) AS
    -- Each group is unfinished, done, paused or failed. The rows and totals of one that is done are
    -- answers, whatever its job's state. A shard lists its own groups, once it has started.
    SELECT g.job_id, g.line, g.name, coalesce(s.state, 'unfinished'), coalesce(s.seconds, 0.0), s.error
    FROM job_groups AS g LEFT JOIN internal_groups AS s ON s.job_id = g.job_id AND s.line = g.line
    WHERE s.state IS NOT 'elsewhere';

INSERT INTO internal_groups (job_id, line, state)
SELECT id, line, CASE WHEN internal_is_dealt(line, shard, shards) THEN 'done' ELSE 'elsewhere' END
FROM jobs JOIN internal_runs AS r ON r.job_id = id JOIN job_groups AS g ON g.job_id = id
WHERE NOT internal_is_dealt(line, shard, shards) OR state = 'done'
    OR (state <> 'cancelled' AND r.merged_from IS NULL AND NOT EXISTS (
        SELECT 1 FROM internal_units AS u WHERE u.job_id = id AND u.line <= g.line
            AND (length(stop) = 0 OR hex(stop) > printf('%016X', g.line))));

CREATE TABLE internal_steering (
    -- The jobs whose groups have been paused or resumed, until a daemon has noticed.
    job_id INTEGER PRIMARY KEY
);

CREATE TRIGGER internal_job_resumed AFTER UPDATE OF state ON jobs
WHEN NEW.state = 'queued' AND NOT EXISTS (SELECT 1 FROM internal_steering WHERE job_id = 0)
BEGIN
    -- The daemon holds the row 0 while it puts jobs back in the queue, which resumes no group.
    INSERT INTO internal_steering SELECT NEW.id
    WHERE EXISTS (SELECT 1 FROM internal_groups WHERE job_id = NEW.id AND state IN ('paused', 'failed')
                      AND state IN ('unfinished', 'paused', 'failed'))
        AND NOT EXISTS (SELECT 1 FROM internal_steering WHERE job_id = NEW.id);
    UPDATE internal_groups SET state = 'unfinished', error = NULL, budget_start = seconds
    WHERE job_id = NEW.id AND state IN ('unfinished', 'paused', 'failed');
END;

CREATE TRIGGER internal_job_budget AFTER UPDATE OF group_seconds ON jobs
WHEN NEW.group_seconds IS NOT OLD.group_seconds
BEGIN
    INSERT INTO internal_steering SELECT NEW.id
    WHERE NOT EXISTS (SELECT 1 FROM internal_steering WHERE job_id = NEW.id);
    UPDATE internal_groups SET budget_start = seconds
    WHERE job_id = NEW.id AND state IN ('unfinished', 'paused', 'failed');
END;

CREATE TABLE internal_blocks (
    -- The results of packed jobs. A block holds tables of one group and index in increasing order,
    -- and the blocks of one layer do not overlap. A done job has only layer 0.
    job_id       INTEGER NOT NULL,
    line         INTEGER NOT NULL,
    finite_index INTEGER NOT NULL,
    layer        INTEGER NOT NULL,
    first        BLOB NOT NULL,     -- its least table
    last         BLOB NOT NULL,     -- its greatest; empty if that is the first
    count        INTEGER NOT NULL,
    number       INTEGER NOT NULL,  -- of the first; it may change until the job is done
    data_id      INTEGER NOT NULL,
    PRIMARY KEY (job_id, line, finite_index, layer, first)
) WITHOUT ROWID;
CREATE INDEX internal_blocks_by_number ON internal_blocks (job_id, number);

CREATE TABLE internal_block_data (
    -- Apart from internal_blocks, so that numbering a job does not write its results again.
    id   INTEGER PRIMARY KEY,
    data BLOB NOT NULL
);

CREATE TRIGGER internal_block_deleted AFTER DELETE ON internal_blocks
BEGIN
    DELETE FROM internal_block_data WHERE id = OLD.data_id;
END;

CREATE TRIGGER internal_job_definition_3 BEFORE UPDATE OF
    cycles, torsion_free, condition, up_to, packed, onto, simple, min_order, max_order, per_group ON jobs
WHEN EXISTS (SELECT 1 FROM internal_fixed_jobs WHERE job_id = OLD.id)
BEGIN
    SELECT RAISE(ABORT, 'what this job computes is fixed by now; queue a new job')
    WHERE (NEW.cycles, NEW.torsion_free, NEW.condition, NEW.up_to, NEW.packed, NEW.onto, NEW.simple,
           NEW.min_order, NEW.max_order, NEW.per_group)
        IS NOT (OLD.cycles, OLD.torsion_free, OLD.condition, OLD.up_to, OLD.packed, OLD.onto,
           OLD.simple, OLD.min_order, OLD.max_order, OLD.per_group);
END;

CREATE TRIGGER internal_group_option_added BEFORE INSERT ON job_group_options
WHEN EXISTS (SELECT 1 FROM internal_fixed_jobs WHERE job_id = NEW.job_id)
BEGIN
    SELECT RAISE(ABORT, 'this job''s groups are fixed by now; insert a job, its groups and their options in one transaction');
END;

CREATE TRIGGER internal_group_option_changed BEFORE UPDATE ON job_group_options
WHEN EXISTS (SELECT 1 FROM internal_fixed_jobs WHERE job_id IN (OLD.job_id, NEW.job_id))
BEGIN
    SELECT RAISE(ABORT, 'this job''s groups are fixed by now; queue a new job');
END;

CREATE TRIGGER internal_group_option_deleted BEFORE DELETE ON job_group_options
WHEN EXISTS (SELECT 1 FROM internal_fixed_jobs WHERE job_id = OLD.job_id)
BEGIN
    SELECT RAISE(ABORT, 'this job''s groups are fixed by now; delete the job');
END;

CREATE TRIGGER internal_job_deleted_3 AFTER DELETE ON jobs
BEGIN
    DELETE FROM job_group_options WHERE job_id = OLD.id;
    DELETE FROM quotients WHERE job_id = OLD.id;
    DELETE FROM internal_groups WHERE job_id = OLD.id;
    DELETE FROM internal_steering WHERE job_id = OLD.id;
    DELETE FROM internal_blocks WHERE job_id = OLD.id;
END;
