# doc/main.xml describes each of these.

DeclareGlobalFunction("StallingsLowIndexSubgroups");
DeclareGlobalFunction("StallingsNormalSubgroups");
DeclareGlobalFunction("StallingsQuotients");
DeclareGlobalFunction("StallingsAbelianInvariants");

DeclareUserPreference(rec(
    package := "stallings",
    name := "Program",
    description := ["The file of the program stallings. If this is empty, it is looked for on",
                    "PATH, and then where it was installed with the package."],
    default := "",
    check := IsString));

# What the files of the package share.
BindGlobal("STALLINGS", rec());
