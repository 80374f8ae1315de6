LoadPackage("stallings");
TestDirectory(DirectoriesPackageLibrary("stallings", "tst"), rec(exitGAP := true));
