-- CreateTable
CREATE TABLE "drains" (
    "shard" TEXT NOT NULL,
    "to_shard" TEXT,
    "concurrency" INTEGER NOT NULL,
    "tenants" INTEGER NOT NULL,
    "started_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "drains_pkey" PRIMARY KEY ("shard")
);

-- AddForeignKey
ALTER TABLE "drains" ADD CONSTRAINT "drains_shard_fkey" FOREIGN KEY ("shard") REFERENCES "shards"("name") ON DELETE CASCADE ON UPDATE CASCADE;
