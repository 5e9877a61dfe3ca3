package fabric

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network/fabric/internal/post"
)

func TestParcelsComeInOneOrderWhoeverPostedFirst(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var parcels []Parcel
	for from := range int32(300) {
		parcels = append(parcels, Parcel{
			From: from, About: random.Int32N(3) << 29, Lane: uint8(63 * random.IntN(2)),
			Exchange: random.Int32N(2), Round: random.Int32N(2), Phase: Phase(random.IntN(2)),
		})
	}
	want := slices.SortedFunc(slices.Values(parcels), func(a, b Parcel) int {
		return cmp.Or(cmp.Compare(a.About, b.About), cmp.Compare(a.Lane, b.Lane), cmp.Compare(a.Exchange, b.Exchange),
			cmp.Compare(a.Round, b.Round), cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.From, b.From))
	})
	random.Shuffle(len(parcels), func(i, j int) { parcels[i], parcels[j] = parcels[j], parcels[i] })
	copies := lists.Map(parcels, func(p Parcel) delivery { return delivery{Kept: &post.Kept[Parcel]{Message: p}} })
	got := lists.Map(new(parcelSorter).sort(copies), func(d delivery) Parcel { return d.Message })
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
