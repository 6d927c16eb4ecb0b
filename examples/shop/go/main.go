// Shop places a purchase and searches for it, through the code that sqlc has generated.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/jackc/pgx/v5"

	"shop/db"
)

func run(ctx context.Context) error {
	conn, err := pgx.Connect(ctx, "")
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	if err := db.RegisterTypes(ctx, conn); err != nil {
		return err
	}
	queries := db.New(conn)

	id, err := queries.Place(ctx, db.PlaceParams{Customer: "Omar", Lines: []byte(`[{"product_id": 1, "quantity": 3}]`)})
	if err != nil {
		return err
	}
	fmt.Println("placed", id)

	prefix := "om"
	purchases, err := queries.Search(ctx, db.SearchParams{Customer: &prefix, Take: 10})
	if err != nil {
		return err
	}
	for _, purchase := range purchases {
		for _, line := range purchase.Lines {
			fmt.Printf("%d %s: %d %s\n", *purchase.ID, *purchase.Customer, line.Quantity, line.Name)
		}
	}
	return nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
