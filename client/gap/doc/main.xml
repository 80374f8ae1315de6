<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE Book SYSTEM "gapdoc.dtd">
<Book Name="stallings">

<TitlePage>
  <Title>stallings</Title>
  <Subtitle>Subgroups of low index, finite quotients and the homology of covers</Subtitle>
  <Author>The stallings project</Author>
</TitlePage>

<TableOfContents/>

<Body>
<Chapter Label="functions"><Heading>The functions</Heading>

Each function runs the program <C>stallings</C>, on all the processors, and returns &GAP;'s own
objects. <A>G</A> is a free or finitely presented group, whatever its generators are called, or any
group that <C>IsomorphismFpGroup</C> takes.

<Example><![CDATA[
gap> F := FreeGroup("s", "t");;
gap> G := F / [F.1^2, F.2^3, (F.1 * F.2)^7];;
]]></Example>

<Section Label="subgroups"><Heading>Subgroups</Heading>

<ManSection>
<Func Name="StallingsLowIndexSubgroups" Arg="G[, H], n[, excluded]"/>
<Returns>a list of subgroups, in order of index</Returns>
<Description>
One subgroup from each conjugacy class of index at most <A>n</A>, which is at most 255, as
<C>LowIndexSubgroupsFpGroup</C> gives. Each contains <A>H</A>, and no conjugate of an element of the
list <A>excluded</A>. A subgroup of a finitely presented group knows its coset table.
<Example><![CDATA[
gap> List(StallingsLowIndexSubgroups(G, 9), H -> Index(G, H));
[ 1, 7, 7, 8, 9 ]
gap> List(StallingsLowIndexSubgroups(G, 9, [G.1]), H -> Index(G, H));
[ 8 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="StallingsNormalSubgroups" Arg="G, n"/>
<Returns>a list of subgroups, in order of index</Returns>
<Description>
The normal subgroups of index at most <A>n</A>, which is at most 20000. <A>G</A> itself is the
first. They are those that the package <Package>LINS</Package> lists.
<Example><![CDATA[
gap> normal := StallingsNormalSubgroups(G, 1100);;
gap> List(normal, N -> Index(G, N));
[ 1, 168, 504, 1092, 1092, 1092 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="StallingsAbelianInvariants" Arg="H"/>
<Returns>a sorted list of zeros and prime powers</Returns>
<Description>
What <C>AbelianInvariants</C> gives, for a subgroup of finite index in a finitely presented group or
any finitely generated subgroup of a free group. &GAP; splits the invariant factors into prime
powers, which for a large cover can take longer than finding them.
<Example><![CDATA[
gap> StallingsAbelianInvariants(normal[2]);
[ 0, 0, 0, 0, 0, 0 ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="quotients"><Heading>Quotients</Heading>

<ManSection>
<Func Name="StallingsQuotients" Arg="G, T"/>
<Returns>a list of homomorphisms</Returns>
<Description>
One map from <A>G</A> onto the finite group <A>T</A> for each kernel, as <C>GQuotients</C> gives.
<A>T</A> has order at most <M>10^6</M> and a faithful action on at most 2048 points, or is an
alternating or symmetric group on at most 12.
<Example><![CDATA[
gap> maps := StallingsQuotients(G, PSL(2, 13));;
gap> Set(maps, map -> Position(normal, Kernel(map)));
[ 4, 5, 6 ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="program"><Heading>The program</Heading>

The package looks for <C>stallings</C> on <C>PATH</C>, and then where it was installed with the
package. <C>SetUserPreference("stallings", "Program", file)</C> names another.
<P/>
Each call works in a temporary folder, which it removes. Results pass through a database there, so
for a large search set <C>TMPDIR</C> to a local disk with room before starting &GAP;. If the program
refuses its input or is interrupted, it prints why, and the call ends in an error.
</Section>

</Chapter>
</Body>

<TheIndex/>
</Book>
