ReadPackage("stallings", "gap/stallings.gd");
