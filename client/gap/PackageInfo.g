SetPackageInfo(rec(
    PackageName := "stallings",
    Subtitle := "Subgroups of low index, finite quotients and the homology of covers",
    Version := "1.2.0",
    Date := "24/12/2026",
    License := "MIT",
    Status := "other",
    Persons := [rec(
        LastName := "The stallings project",
        FirstNames := "",
        IsAuthor := true,
        IsMaintainer := true,
        Email := "maintainers@stallings.invalid")],

    # GAP requires these. The package comes with the program, and has no site of its own.
    PackageWWWHome := "https://stallings.invalid/",
    README_URL := "https://stallings.invalid/README.md",
    PackageInfoURL := "https://stallings.invalid/PackageInfo.g",
    ArchiveURL := "https://stallings.invalid/stallings",
    ArchiveFormats := ".tar.gz",

    AbstractHTML := "Runs the program stallings on GAP's groups, and returns GAP's own objects.",
    Keywords := ["finitely presented group", "low index", "normal subgroup", "quotient"],
    PackageDoc := rec(
        BookName := "stallings",
        ArchiveURLSubset := ["doc"],
        HTMLStart := "doc/chap0.html",
        PDFFile := "doc/manual.pdf",
        SixFile := "doc/manual.six",
        LongTitle := ~.Subtitle),
    Dependencies := rec(
        GAP := ">= 4.11",
        NeededOtherPackages := [],
        SuggestedOtherPackages := [],
        ExternalConditions := ["the program stallings"]),
    AvailabilityTest := ReturnTrue,
    TestFile := "tst/testall.g"));
