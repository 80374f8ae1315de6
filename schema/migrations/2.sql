-- Format 2: many groups in one job, invariants, conditions, and more ways to give subgroups.
-- Nothing here reads or rewrites `subgroups`.

ALTER TABLE jobs ADD COLUMN containing TEXT /* index: words that each subgroup holds */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN excluding TEXT /* index: words of which it holds no conjugate */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN passport TEXT /* index: the cycle types that it has */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN invariants TEXT /* index: names between commas */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN vertices INTEGER /* random: of each sample's graph */ DEFAULT NULL;
ALTER TABLE jobs ADD COLUMN permutations INTEGER /* list: 1 if its lines are these */ DEFAULT 0;
ALTER TABLE jobs ADD COLUMN base TEXT /* list: the point that they stabilize */ DEFAULT NULL;

ALTER TABLE internal_runs ADD COLUMN method INTEGER /* whose positions its units hold */ NOT NULL DEFAULT 0;
ALTER TABLE internal_runs ADD COLUMN format INTEGER /* in which it started */ NOT NULL DEFAULT 1;
ALTER TABLE internal_runs ADD COLUMN has_estimate INTEGER /* of what is left */ NOT NULL DEFAULT 1;
ALTER TABLE internal_runs ADD COLUMN least_effort REAL /* that its plan expects */ NOT NULL DEFAULT 0;

ALTER TABLE internal_workers ADD COLUMN trouble TEXT /* why it is set aside */ DEFAULT NULL;

CREATE TABLE job_groups (
    -- The groups of an index job that has many. Insert them with the job, in one transaction.
    job_id       INTEGER NOT NULL,
    line         INTEGER NOT NULL CHECK (typeof(line) = 'integer' AND line BETWEEN 1 AND 1e18),
    name         TEXT,
    ambient_rank INTEGER,  -- NULL: the job's, else that of the relators
    relators     TEXT,     -- relators or a presentation; NULL for a free group
    PRIMARY KEY (job_id, line)
) WITHOUT ROWID;

CREATE TABLE covers (
    -- Each result of a stored job that has groups or invariants. Those not asked for are NULL.
    job_id          INTEGER NOT NULL,
    line            INTEGER NOT NULL,  -- in job_groups; 1 if the job has one group
    subgroup_id     INTEGER NOT NULL,
    finite_index    INTEGER NOT NULL,
    homology        TEXT,     -- JSON: the invariant factors above 1, then a 0 for each Z
    betti           INTEGER,  -- the number of those zeros
    passport        TEXT,     -- JSON: the cycle types of the generators, and of their product
    genus           INTEGER,
    monodromy_order,          -- an INTEGER below 2^63, else its digits as TEXT
    cover_type      TEXT,     -- cyclic, regular or irregular
    PRIMARY KEY (job_id, line, subgroup_id)
) WITHOUT ROWID;

CREATE TABLE internal_cover_counts (
    -- An invariant that was not asked for is '', since a key cannot be NULL.
    job_id          INTEGER NOT NULL,
    line            INTEGER NOT NULL,
    finite_index    INTEGER NOT NULL,
    homology        NOT NULL,
    passport        NOT NULL,
    genus           NOT NULL,
    monodromy_order NOT NULL,
    cover_type      NOT NULL,
    betti           INTEGER,
    count           INTEGER NOT NULL,
    PRIMARY KEY (job_id, line, finite_index, homology, passport, genus, monodromy_order, cover_type)
) WITHOUT ROWID;

CREATE VIEW cover_counts (job_id, line, count, finite_index, homology, betti, passport, genus,
                          monodromy_order, cover_type) AS
    -- The totals of a job that has groups or invariants, stored or not, for each combination of values.
    SELECT job_id, line, count, finite_index, nullif(homology, ''), betti, nullif(passport, ''),
        nullif(genus, ''), nullif(monodromy_order, ''), nullif(cover_type, '')
    FROM internal_cover_counts;

CREATE TRIGGER internal_job_definition_2 BEFORE UPDATE OF
    containing, excluding, passport, invariants, vertices, permutations, base ON jobs
WHEN EXISTS (SELECT 1 FROM internal_runs WHERE job_id = OLD.id)
    OR EXISTS (SELECT 1 FROM internal_lists WHERE job_id = OLD.id)
BEGIN
    SELECT RAISE(ABORT, 'what this job computes is fixed by now; queue a new job')
    WHERE (NEW.containing, NEW.excluding, NEW.passport, NEW.invariants, NEW.vertices,
           NEW.permutations, NEW.base)
        IS NOT (OLD.containing, OLD.excluding, OLD.passport, OLD.invariants, OLD.vertices,
           OLD.permutations, OLD.base);
END;

CREATE VIEW internal_fixed_jobs (job_id) AS
    -- The jobs whose groups can no longer change.
    SELECT id FROM jobs
    WHERE EXISTS (SELECT 1 FROM internal_runs WHERE job_id = id)
        OR EXISTS (SELECT 1 FROM internal_lists WHERE job_id = id);

CREATE TRIGGER internal_group_added BEFORE INSERT ON job_groups
WHEN EXISTS (SELECT 1 FROM internal_fixed_jobs WHERE job_id = NEW.job_id)
BEGIN
    SELECT RAISE(ABORT, 'this job''s groups are fixed by now; insert a job and its groups in one transaction');
END;

CREATE TRIGGER internal_group_changed BEFORE UPDATE ON job_groups
WHEN EXISTS (SELECT 1 FROM internal_fixed_jobs WHERE job_id IN (OLD.job_id, NEW.job_id))
BEGIN
    SELECT RAISE(ABORT, 'this job''s groups are fixed by now; queue a new job');
END;

CREATE TRIGGER internal_group_deleted BEFORE DELETE ON job_groups
WHEN EXISTS (SELECT 1 FROM internal_fixed_jobs WHERE job_id = OLD.job_id)
BEGIN
    SELECT RAISE(ABORT, 'this job''s groups are fixed by now; delete the job');
END;

CREATE TRIGGER internal_job_deleted_2 AFTER DELETE ON jobs
BEGIN
    DELETE FROM job_groups WHERE job_id = OLD.id;
    DELETE FROM covers WHERE job_id = OLD.id;
    DELETE FROM internal_cover_counts WHERE job_id = OLD.id;
END;
