The libraries in lib/, and the licence under which Slackline takes each. Their jars are unchanged, and their sources are
published under the same Maven coordinates.

Each licence's text is in this folder. So are the LICENSE and NOTICE files that the jars carry, in a folder for each.
COPYRIGHTS.txt names the holders for the jars that carry none.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.groupId}:${library.artifactId}:${library.version}  ${entry.getValue()?join(" and ")}
</#list>
