// Reads a post and comments on it, with node-postgres. It connects as the PG* variables say.
const { Client } = require("pg");

/** @returns {Promise<void>} */
async function main() {
  const client = new Client();
  await client.connect();
  try {
    // Stringify parameters yourself: pg would send a JavaScript array as a SQL array.
    const found = await client.query("SELECT pgbatis.select_one($1, $2) AS post", [
      "blog.findById",
      JSON.stringify({ id: 1 }),
    ]);
    const { post } = found.rows[0];
    console.log(post.title, "by", post.author.name);

    const saved = await client.query("SELECT params FROM pgbatis.execute($1, $2)", [
      "blog.addComment",
      JSON.stringify({ postId: post.id, authorId: 2, body: "Hello from Node." }),
    ]);
    console.log("added comment", saved.rows[0].params.id);
  } finally {
    await client.end();
  }
}

main();
