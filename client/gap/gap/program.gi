# Running the program. Groups and words reach it in files, with generators renamed x1, x2, ...,
# and no shell is involved.

STALLINGS.Program := function()
    local chosen, home, found;
    chosen := UserPreference("stallings", "Program");
    if chosen <> "" then
        if not IsExecutableFile(chosen) then
            ErrorNoReturn("the preference Program names ", chosen, ", which cannot be run");
        fi;
        return chosen;
    fi;
    # The package lies in PREFIX/share/gap/pkg/stallings, or in a checkout's client/gap.
    home := GAPInfo.PackagesInfo.stallings[1].InstallationPath;
    found := Filename(Concatenation(DirectoriesSystemPrograms(),
                                    List(["/../../../../bin", "/../../build"],
                                         path -> Directory(Concatenation(home, path)))),
                      "stallings");
    if found = fail or not IsExecutableFile(found) or IsDirectoryPath(found) then
        ErrorNoReturn("the program stallings is not on PATH. Install it, or name it with\n",
                      "SetUserPreference(\"stallings\", \"Program\", file)");
    fi;
    return found;
end;

# At exit GAP would complain of a temporary folder that it still lists.
STALLINGS.RemoveFolder := function(folder)
    local path;
    path := Filename(folder, "");
    RemoveDirectoryRecursively(ShallowCopy(path));
    GAPInfo.DirectoriesTemporary := Filtered(GAPInfo.DirectoriesTemporary,
                                             other -> Filename(Directory(other), "") <> path);
end;

# Runs each list of arguments in turn, in a new folder that holds a file for each component of
# `files`, and returns what the last one printed.
STALLINGS.Run := function(files, commands)
    local program, folder, name, stream, arguments, printed, status;
    program := STALLINGS.Program();
    folder := DirectoryTemporary();
    if folder = fail then
        ErrorNoReturn("cannot make a temporary folder");
    fi;
    for name in RecNames(files) do
        stream := OutputTextFile(Filename(folder, name), false);
        if stream = fail or WriteAll(stream, files.(name)) <> true then
            ErrorNoReturn("cannot write ", Filename(folder, name));
        fi;
        CloseStream(stream);
    od;
    for arguments in commands do
        stream := OutputTextFile(Filename(folder, "printed"), false);
        status := Process(folder, program, InputTextNone(), stream, arguments);
        CloseStream(stream);
        if status <> 0 then
            break;
        fi;
    od;
    stream := InputTextFile(Filename(folder, "printed"));
    printed := ReadAll(stream);
    CloseStream(stream);
    STALLINGS.RemoveFolder(folder);
    if status <> 0 then
        ErrorNoReturn("stallings did not finish; it gives the reason above");
    elif printed = fail then
        return "";
    fi;
    return printed;
end;

# The lines of an export of one job, whose arguments follow `stallings run`.
STALLINGS.Job := function(files, arguments, format)
    return SplitString(STALLINGS.Run(files, [
        Concatenation(["run"], arguments, ["--db=job.db", "--force", "--quiet"]),
        ["export", "1", "--db=job.db", Concatenation("--format=", format)]]), "", "\n");
end;

# The texts, each a list of integers or of such lists, as GAP's lists.
STALLINGS.Lists := texts -> EvalString(
    Concatenation("[", JoinStringsWithSeparator(texts, ","), "]"));

# The text of the list under a key of compact JSON. It ends at the first `last`.
STALLINGS.Field := function(json, key, last)
    local start;
    start := PositionSublist(json, Concatenation("\"", key, "\":[")) + Length(key) + 3;
    return json{[start .. PositionSublist(json, last, start) + Length(last) - 1]};
end;

STALLINGS.Word := function(word)
    local parts;
    parts := ExtRepOfObj(word);
    if IsEmpty(parts) then
        return "1";
    fi;
    return JoinStringsWithSeparator(List([2, 4 .. Length(parts)],
        i -> Concatenation("x", String(parts[i - 1]), "^", String(parts[i]))), "*");
end;

STALLINGS.Words := words -> JoinStringsWithSeparator(List(words, STALLINGS.Word), ",\n");

# G is a whole free or finitely presented group. One with no generators gets one, and kills it.
STALLINGS.Presentation := function(G)
    local names;
    names := List([1 .. Length(FreeGeneratorsOfFpGroup(G))], i -> Concatenation("x", String(i)));
    if IsEmpty(names) then
        return "<x1 | x1>";
    fi;
    return Concatenation("<", JoinStringsWithSeparator(names, ","), " | ",
                         STALLINGS.Words(RelatorsOfFpGroup(G)), ">");
end;

STALLINGS.IsPresented := G -> IsSubgroupFpGroup(G) and IsGroupOfFamily(G);
