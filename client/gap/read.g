ReadPackage("stallings", "gap/program.gi");
ReadPackage("stallings", "gap/subgroups.gi");
ReadPackage("stallings", "gap/quotients.gi");
