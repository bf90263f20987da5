const WORDS = [
  ['WordPress', 'One of your sites, staging or live, where people go on editing as usual.'],
  ['Deploy', 'Commits two sites, merges their edits, applies the result to one of them and checks its pages.'],
  ['Branch', 'The history of the content, which Galley keeps. Sites that follow the same branch share their content.'],
  ['Remote', 'A copy of that history on GitHub or GitLab, for backup and for developers. It is optional.'],
  ['Commit', 'Records a site’s edits on the branch. It changes nothing that visitors see.'],
  ['Apply', 'Writes what is new on the branch to a site. You see a plan first, and can roll it back.'],
  ['Push', 'Sends the branch’s commits to the remote.'],
  ['Fetch and pull', 'A fetch downloads the remote’s new commits to look at. A pull merges them into the branch.'],
  ['Conflict', 'Two people changed the same block or field. Galley keeps both versions until somebody chooses.'],
];

export function Glossary() {
  return (
    <details>
      <summary className="caption">What do these words mean?</summary>
      <dl className="glossary sheet">
        {WORDS.map(([word, meaning]) => (
          <div key={word}>
            <dt>{word}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
